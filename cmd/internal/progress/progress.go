// Package progress shows that long work is alive: as one line that is redrawn
// on a terminal, and as occasional plain lines anywhere else.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	terminalEvery = 250 * time.Millisecond
	plainEvery    = 5 * time.Second
)

// Line is a progress display. Its methods are safe for concurrent use.
type Line struct {
	w     io.Writer
	width int // of the terminal, or 0 if w is none
	start time.Time

	mu      sync.Mutex
	timer   *time.Timer
	text    func() string
	drawn   bool
	stopped bool
}

// Start begins a display on w, which shows nothing until it has a text and a
// moment has passed. Call Stop when the work is over.
func Start(w io.Writer) *Line {
	l := &Line{w: w, start: time.Now()}
	every := plainEvery
	if file, ok := w.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			l.width, every = width, terminalEvery
		}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.timer = time.AfterFunc(every, func() { l.draw(every) })
	return l
}

func (l *Line) draw(every time.Duration) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.stopped {
		return
	}
	l.timer.Reset(every)
	if l.text == nil {
		return
	}
	line := fmt.Sprintf("%6.1f s  %s", time.Since(l.start).Seconds(), l.text())
	if l.drawn = l.width > 0; l.drawn {
		fmt.Fprintf(l.w, "\r%.*s\x1b[K", l.width-1, line)
	} else {
		fmt.Fprintln(l.w, line)
	}
}

// Show sets what the line says. text is called only when the line is drawn, so
// Show is cheap enough to call at every step.
func (l *Line) Show(text func() string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text = text
}

// Clear takes the line off the terminal until the next Show, to make way for other output.
func (l *Line) Clear() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.drawn {
		fmt.Fprint(l.w, "\r\x1b[K")
	}
	l.text, l.drawn = nil, false
}

// Stop clears the line for good.
func (l *Line) Stop() {
	l.Clear()
	l.mu.Lock()
	defer l.mu.Unlock()
	l.stopped = true
	l.timer.Stop()
}
