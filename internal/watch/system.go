package watch

import (
	"errors"
	"os"
	"syscall"

	"github.com/fsnotify/fsnotify"

	"devserver/internal/disk"
)

// system is all that a watcher asks of the operating system, so that a test can be one that fails.
type system struct {
	add, remove func(folder string) error
	close       func() error
	events      <-chan fsnotify.Event
	errors      <-chan error
	// silentMount names the kind of a folder's mount, if other machines' edits there give no events.
	silentMount func(folder string) string
	// descriptors is how many may be spent where each watched file takes one, and else 0.
	descriptors int
}

func openSystem() system {
	events, err := fsnotify.NewBufferedWatcher(1024)
	if err != nil {
		fail := func(string) error { return err }
		return system{add: fail, remove: fail, close: func() error { return nil }, silentMount: silentMount}
	}
	return system{
		add: events.Add, remove: events.Remove, close: events.Close, events: events.Events, errors: events.Errors,
		silentMount: silentMount, descriptors: spareDescriptors(),
	}
}

// explain rewords inotify's "no space left on device", which is not about the disk.
func explain(err error) error {
	if errors.Is(err, syscall.ENOSPC) {
		return errors.New("the system has no file watches left; raise fs.inotify.max_user_watches")
	}
	return err
}

// largePackageFolder is the most entries for which a package's folder gets descriptors.
const largePackageFolder = 500

var (
	errLargePackage  = errors.New("a package has too many files to keep open")
	errNoDescriptors = errors.New("watching it would keep too many files open; raise ulimit -n")
)

// descriptors rations the open files of kqueue, which takes one for each entry of a watched folder.
type descriptors struct {
	limit, used int
	held        map[string]int
}

func (d *descriptors) reserve(folder string) error {
	if d.limit == 0 || d.held[folder] > 0 {
		return nil
	}
	dir, err := os.Open(folder)
	if err != nil {
		return err
	}
	defer dir.Close()
	names, err := dir.Readdirnames(-1)
	switch needed := len(names) + 1; {
	case err != nil:
		return err
	case disk.InPackage(folder) && (len(names) > largePackageFolder || d.used+needed > d.limit/2): // the rest is for sources
		return errLargePackage
	case d.used+needed > d.limit:
		return errNoDescriptors
	default:
		d.held[folder], d.used = needed, d.used+needed
		return nil
	}
}

func (d *descriptors) free(folder string) {
	d.used -= d.held[folder]
	delete(d.held, folder)
}
