package serve

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/fsnotify/fsnotify"
)

// settling is how long the inputs must be still before a rebuild, since one save is often several events.
const settling = 80 * time.Millisecond

// A watcher watches folders, not files: many editors save by renaming a new file over the old one.
type watcher struct {
	folders *fsnotify.Watcher
	changed chan struct{}

	mutex sync.Mutex
	paths []string
}

func newWatcher() (*watcher, error) {
	folders, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("cannot watch for changes: %w", err)
	}
	return &watcher{folders: folders, changed: make(chan struct{}, 1)}, nil
}

// forget empties the list of inputs, which the next build fills again.
func (w *watcher) forget() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.paths = nil
}

// add watches a path and, if it is a link, the file that it leads to.
func (w *watcher) add(path string) error {
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		if err := w.addResolved(target); err != nil {
			return err
		}
	}
	return w.addResolved(resolveFolders(path))
}

// resolveFolders follows the links among a path's folders, as far as they exist. A folder watched under two names
// would report its events under only one.
func resolveFolders(path string) string {
	folder := filepath.Dir(path)
	if resolved, err := filepath.EvalSymlinks(folder); err == nil {
		folder = resolved
	} else if folder != path {
		folder = resolveFolders(folder)
	}
	return filepath.Join(folder, filepath.Base(path))
}

// addResolved watches the path's folder, or the nearest one above that exists.
func (w *watcher) addResolved(path string) error {
	w.mutex.Lock()
	w.paths = append(w.paths, path)
	w.mutex.Unlock()
	for folder := filepath.Dir(path); ; folder = filepath.Dir(folder) {
		err := w.folders.Add(folder)
		if err == nil {
			return nil
		}
		if absent := errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR); !absent || folder == filepath.Dir(folder) {
			return fmt.Errorf("changes to %s will not be noticed: %w", path, err)
		}
	}
}

// concerns reports whether the name is an input, or a folder on the way to one.
// Letter case is ignored, as some file systems do: a needless rebuild does no harm.
func (w *watcher) concerns(name string) bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	const separator = string(filepath.Separator)
	for _, path := range w.paths {
		if strings.HasPrefix(strings.ToLower(path)+separator, strings.ToLower(filepath.Clean(name))+separator) {
			return true
		}
	}
	return false
}

// run signals each settled change until the context ends.
func (w *watcher) run(ctx context.Context) error {
	var settled <-chan time.Time
	for {
		select {
		case event := <-w.folders.Events:
			if event.Op != fsnotify.Chmod && w.concerns(event.Name) {
				settled = time.After(settling)
			}
		case err := <-w.folders.Errors:
			if errors.Is(err, fsnotify.ErrEventOverflow) { // one of the lost events may have mattered
				settled = time.After(settling)
			}
		case <-settled:
			select {
			case w.changed <- struct{}{}:
			default: // a rebuild is due already
			}
		case <-ctx.Done():
			return w.folders.Close()
		}
	}
}
