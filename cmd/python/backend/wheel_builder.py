"""A build backend (PEP 517) that packs the rsmt program with its Python package. It needs only Go."""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shutil
import stat
import subprocess
import tarfile
import tempfile
import zipfile
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# A source archive carries the Go module inside it.
MODULE = PACKAGE / "go" if (PACKAGE / "go").is_dir() else PACKAGE.parent.parent

# The program is static, so it runs under any C library. Go 1.26 needs macOS 12.
PLATFORMS = {
    "linux/amd64": "manylinux2014_x86_64.manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


def _setting(key: str) -> str:
    """Read a string of pyproject.toml; tomllib came only with Python 3.11."""
    text = (PACKAGE / "pyproject.toml").read_text(encoding="utf-8")
    return str(re.findall(rf'^{key} = "(.*)"$', text, re.MULTILINE)[0])


def _stem() -> str:
    return f"{_setting('name')}-{_setting('version')}"


def _metadata() -> bytes:
    fields = {"Name": "name", "Version": "version", "Summary": "description", "Requires-Python": "requires-python"}
    lines = [f"{field}: {_setting(key)}\n" for field, key in fields.items()]
    return "".join(["Metadata-Version: 2.2\n", *lines]).encode()


def _go(*arguments: str) -> str:
    if shutil.which("go") is None:
        raise RuntimeError("building rsmt's wheel needs Go on the path; running it does not")
    environment = {**os.environ, "CGO_ENABLED": "0"}
    return subprocess.check_output(["go", *arguments], cwd=MODULE, env=environment, text=True)


def _program() -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "rsmt")
        _go("build", "-trimpath", "-ldflags=-s -w", "-o", str(program), "./cmd/rsmt")
        return program.read_bytes()


def _record(files: dict[str, bytes], own_path: str) -> bytes:
    lines = []
    for path, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        lines.append(f"{path},sha256={digest},{len(content)}\n")
    return "".join([*lines, f"{own_path},,\n"]).encode()


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    target = "/".join(_go("env", "GOOS", "GOARCH").split())
    if target not in PLATFORMS:
        raise RuntimeError(f"there is no wheel for {target}; there are {', '.join(PLATFORMS)}")
    tags = "".join(f"Tag: py3-none-{platform}\n" for platform in PLATFORMS[target].split("."))
    script = "rsmt/bin/rsmt" + (".exe" if target.startswith("windows") else "")
    info = f"{_stem()}.dist-info"

    sources = sorted(path for path in (PACKAGE / "src" / "rsmt").iterdir() if path.is_file())
    files = {f"rsmt/{path.name}": path.read_bytes() for path in sources}
    files[script] = _program()
    files[f"{info}/entry_points.txt"] = f"[console_scripts]\nrsmt = {_setting('rsmt')}\n".encode()
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: rsmt\nRoot-Is-Purelib: false\n{tags}".encode()
    files[f"{info}/RECORD"] = _record(files, f"{info}/RECORD")

    name = f"{_stem()}-py3-none-{PLATFORMS[target]}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.create_system = 3  # Unix, whose modes follow
            entry.external_attr = (stat.S_IFREG | (0o755 if path == script else 0o644)) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    def visible(entry: tarfile.TarInfo) -> tarfile.TarInfo | None:
        return None if Path(entry.name).name.startswith((".", "__pycache__")) else entry

    name = f"{_stem()}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for part in ("pyproject.toml", "backend", "src"):
            archive.add(PACKAGE / part, f"{_stem()}/{part}", filter=visible)
        for part in ("go.mod", "go.sum", "cmd/rsmt", "core", "gen", "hanan", "internal", "plots", "rsmt"):
            archive.add(MODULE / part, f"{_stem()}/go/{part}", filter=visible)
        info = tarfile.TarInfo(f"{_stem()}/PKG-INFO")
        info.size = len(_metadata())
        archive.addfile(info, io.BytesIO(_metadata()))
    return name
