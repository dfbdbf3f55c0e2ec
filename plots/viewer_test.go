package plots

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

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
			if url := e.Request.URL; !strings.HasSuffix(url, "/tree.html") && url != "data:," {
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
		if step.act(); seen[b.picture()] {
			t.Errorf("%s changed nothing", step.name)
		}
		seen[b.picture()] = true
	}
	if b.do(chromedp.Click("#names"), chromedp.Click("#reset")); b.picture() != first {
		t.Error("reset did not bring back the first view")
	}

	const tip = `document.getElementById("tip")`
	p := r.Points[0]
	want := fmt.Sprintf("%s (%d, %d, %d, %d)", hostile, p[0], p[1], p[2], p[3])
	if b.do(chromedp.KeyEvent("n")); b.eval(tip+".textContent") != want {
		t.Errorf("the key N shows %q, want %q", b.eval(tip+".textContent"), want)
	}
	var x, y float64
	if _, err := fmt.Sscan(b.eval(`((r) => r.x + " " + r.y)(`+tip+`.getBoundingClientRect())`), &x, &y); err != nil {
		t.Fatal(err)
	}
	b.do(chromedp.KeyEvent(kb.Escape))
	hidden := b.eval(tip + ".hidden")
	if b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x-14, y-12)); hidden != "true" || b.eval(tip+`.hidden ? "" : `+tip+".textContent") != want {
		t.Errorf("hovering does not show %q", want)
	}

	b.do(chromedp.EmulateViewport(360, 640))
	if got := b.eval(`document.documentElement.scrollWidth <= 360 && document.getElementById("view").clientHeight >= 320`); got != "true" {
		t.Error("the page does not fit a phone")
	}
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
