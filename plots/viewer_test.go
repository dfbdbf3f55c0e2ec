package plots

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/steiner/steiner/rsmt/format"
)

// A tab is the viewer in headless Chromium. Any console message or request fails the test.
type tab struct {
	testing.TB
	ctx context.Context
}

func openViewer(t testing.TB, r *format.Result) tab {
	browser := ""
	for _, name := range []string{"google-chrome", "chromium-browser", "chromium"} {
		if path, err := exec.LookPath(name); err == nil {
			browser = path
		}
	}
	if browser == "" && os.Getenv("RSMT_REQUIRE_TOOLS") == "" {
		t.Skip("the viewer's test needs Chromium on the PATH")
	}
	page := filepath.Join(t.TempDir(), "tree.html")
	if err := Save(page, r, Options{}); err != nil {
		t.Fatal(err)
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browser), chromedp.DisableGPU, chromedp.WindowSize(900, 800),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	var mutex sync.Mutex
	var faults []string
	ctx, cancel = chromedp.NewContext(ctx, chromedp.WithListener(func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if url := e.Request.URL; !strings.HasSuffix(url, "/tree.html") && !strings.HasPrefix(url, "data:") {
				faults = append(faults, "a request for "+url)
			}
		case *runtime.EventExceptionThrown:
			faults = append(faults, e.ExceptionDetails.Exception.Description)
		case *runtime.EventConsoleAPICalled:
			faults = append(faults, "a console message")
		case *log.EventEntryAdded:
			if e.Entry.Level == "error" {
				faults = append(faults, e.Entry.Text)
			}
		}
	}))
	t.Cleanup(func() {
		cancel()
		mutex.Lock()
		defer mutex.Unlock()
		if len(faults) > 0 {
			t.Errorf("the page made %q", faults)
		}
	})
	b := tab{t, ctx}
	b.do(chromedp.Navigate("file://" + filepath.ToSlash(page)))
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

// eval returns the value of a script, as text, once the page has drawn.
func (b tab) eval(script string) string {
	b.Helper()
	script = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))).then(async () => String(await (" + script + ")))"
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](script, chromedp.EvalAwaitPromise))
	if err != nil {
		b.Fatal(err)
	}
	return value
}

func (b tab) picture() string { return b.eval(`document.getElementById("view").toDataURL()`) }

func (b tab) drag(x, y, dx, dy float64) {
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, x, y, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x+dx, y+dy, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, x+dx, y+dy, chromedp.ButtonLeft))
}

func TestViewer(t *testing.T) {
	r := random(t, 4, 12)
	r.Name, r.Names = hostile+"{{script}}", []string{hostile}
	b := openViewer(t, r)
	if got := b.eval(`document.querySelector("h1").textContent`); got != r.Name {
		t.Errorf("the heading is %q", got)
	}
	first := b.picture()
	seen := map[string]bool{first: true}
	for _, step := range []struct {
		name string
		act  func()
	}{
		{"dragging", func() { b.drag(10, 300, 80, 30) }},
		{"an arrow key", func() { b.do(chromedp.KeyEvent(kb.ArrowLeft)) }},
		{"zooming", func() { b.do(chromedp.KeyEvent("+")) }},
		{"another axis", func() { b.do(chromedp.SetValue("#axis2", "3")) }},
		{"two axes", func() { b.do(chromedp.SetValue("#axis2", "-1")) }},
		{"names", func() { b.do(chromedp.Click("#names")) }},
	} {
		step.act()
		if seen[b.picture()] {
			t.Errorf("%s changed nothing", step.name)
		}
		seen[b.picture()] = true
	}
	b.do(chromedp.Click("#names"), chromedp.Click("#reset"))
	if b.picture() != first {
		t.Error("reset did not bring back the first view")
	}

	const tip = `document.getElementById("tip")`
	p := r.Points[0]
	want := fmt.Sprintf("%s (%d, %d, %d, %d)", hostile, p[0], p[1], p[2], p[3])
	b.do(chromedp.KeyEvent("n"))
	if b.eval(tip+".textContent") != want {
		t.Errorf("the key N shows %q, want %q", b.eval(tip+".textContent"), want)
	}
	var x, y float64
	if _, err := fmt.Sscan(b.eval(`((r) => r.x + " " + r.y)(`+tip+`.getBoundingClientRect())`), &x, &y); err != nil {
		t.Fatal(err)
	}
	b.do(chromedp.KeyEvent(kb.Escape))
	hidden := b.eval(tip + ".hidden")
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x-14, y-12))
	if hidden != "true" || b.eval(tip+`.hidden ? "" : `+tip+".textContent") != want {
		t.Errorf("hovering does not show %q", want)
	}

	b.do(chromedp.EmulateViewport(360, 640))
	if got := b.eval(`document.documentElement.scrollWidth <= 360 && document.getElementById("view").clientHeight >= 320`); got != "true" {
		t.Error("the page does not fit a phone")
	}
}

func call[P any](b tab, command cdp.Command[P, cdp.Empty], parameters P) {
	b.do(chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		_, err := cdp.Call(ctx, target, command, parameters)
		return err
	}))
}

// touch has a finger at each of some places in a row.
func (b tab) touch(kind input.DispatchTouchEventType, y float64, xs ...float64) {
	fingers := []*input.TouchPoint{}
	for i, x := range xs {
		fingers = append(fingers, &input.TouchPoint{X: x, Y: y, ID: new(float64(i))})
	}
	call(b, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: fingers})
}

// set changes a control as a pointer would.
func (b tab) set(id, value string) {
	b.eval(fmt.Sprintf(`((input) => { input.focus(); input.value = %q; input.dispatchEvent(new Event("change")); })(byId(%q))`, value, id))
}

func (b tab) expect(what, script, want string) {
	b.Helper()
	if got := b.eval(script); got != want {
		b.Errorf("%s: got %q, want %q", what, got, want)
	}
}

func TestViewerOfAScene(t *testing.T) {
	b := openViewer(t, sample(t, "board.json"))
	whole := b.picture()
	b.set("floor", "1")
	if b.picture() == whole {
		t.Error("the cut changed nothing")
	}
	b.do(chromedp.KeyEvent("n"))
	b.expect("the only pin of the layer, by a key after a menu", "tip.textContent", "J1.5 (56, 34, 2)")
	b.set("fade", "0.5")
	b.set("find", "j1")
	b.set("to", "U2.8")
	b.expect("the flags", `byId("flags").textContent`, "--axes 1,2,3 --view=-60,25 --fade 0.5 --path=J1.5,U2.8")
	b.expect("the path", `byId("status").textContent`, "The path is 30 long.")
	b.set("floor", "0")
	b.expect("the flags of a cut", `byId("flags").textContent.includes("--cut=1,1")`, "true")

	b.expect("the saved picture has a title and a legend", `new Promise((done) => {
		HTMLAnchorElement.prototype.click = function () {
			const image = Object.assign(new Image(), { src: this.href });
			image.onload = () => done(this.download + " " + (image.height > 2 * canvas.clientHeight + 150));
		};
		byId("save").click();
	})`, "board.png true")

	b.set("axis2", "-1")
	b.do(chromedp.Navigate("data:text/plain,away"))
	b.do(chromedp.NavigateBack())
	b.expect("the menus after Back", `[byId("axis2").value == view.shown[2], byId("fade").value == view.fade, byId("to").value === view.path[1]]`, "true,true,true")

	call(b, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	b.expect("a print", `[getComputedStyle(canvas).objectFit, byId("controls").offsetHeight]`, "contain,0")
}

func TestViewerKeepsItsPlace(t *testing.T) {
	b := openViewer(t, random(t, 3, 30))
	const where = `((r) => Math.round(r.x + xs[0]) + " " + Math.round(r.y + ys[0]))(canvas.getBoundingClientRect())`
	var x, y, nowX, nowY float64
	if _, err := fmt.Sscan(b.eval(where), &x, &y); err != nil {
		t.Fatal(err)
	}
	for i, spread := range []float64{10, 25, 40, 60} {
		b.touch(map[bool]input.DispatchTouchEventType{true: "touchStart", false: "touchMove"}[i == 0], y, x-spread, x+spread)
	}
	b.touch("touchEnd", y)
	if _, err := fmt.Sscan(b.eval(where), &nowX, &nowY); err != nil || math.Hypot(nowX-x, nowY-y) > 6 || b.eval("view.zoom > 3") != "true" {
		t.Errorf("a pinch around (%v, %v) moved it to (%v, %v), at a zoom of %s", x, y, nowX, nowY, b.eval("view.zoom"))
	}
	for range 10 {
		b.do(chromedp.KeyEvent("n"))
		b.expect("N shows its pin", "isOnScreen(picked)", "true")
	}
	b.eval("(view.pivot = placeOf(0), camera.shift(0, 0, 0.4), moving = false, redraw())")
	b.drag(10, 300, 120, 40)
	b.expect("a turn keeps the middle", "Math.hypot(xs[0] - camera.width / 2, ys[0] - camera.height / 2) < 1", "true")
}

// BenchmarkViewerTurning reports the frames a second while a tree of 10,000 points turns.
func BenchmarkViewerTurning(b *testing.B) {
	viewer := openViewer(b, random(b, 3, 10_000))
	const frames = 60
	for b.Loop() {
		viewer.eval(fmt.Sprintf(`(async () => { for (let i = 0; i < %d; i++) {
			document.body.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowLeft", bubbles: true}));
			await new Promise(requestAnimationFrame);
		} })()`, frames))
	}
	b.ReportMetric(frames*float64(b.N)/b.Elapsed().Seconds(), "frames/s")
}
