package config

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"devserver/internal/disk"
	"devserver/internal/watch"
)

// readWatch reads server.watch, which in Vite is chokidar's options, and chokidar's variables.
func readWatch(cfg *Config, user userConfig, flags Flags) {
	settings := user.settings.get("server").get("watch")
	if settings.isFalse() || settings.tree != nil && settings.tree.Kind == "null" {
		cfg.Watch.Off = true
		return
	}
	settings.ignore("binaryInterval", "useFsEvents", "atomic", "followSymlinks", "ignoreInitial", "ignorePermissionErrors", "persistent", "disableGlobbing", "alwaysStat")
	poll := settings.get("usePolling").flag(false)
	if text := strings.ToLower(os.Getenv("CHOKIDAR_USEPOLLING")); text != "" {
		poll = text != "false" && text != "0"
	}
	cfg.Watch = watch.Options{Poll: switched(flags.Poll, poll), Interval: milliseconds(settings.get("interval"), 0)}
	if interval, err := strconv.Atoi(os.Getenv("CHOKIDAR_INTERVAL")); err == nil {
		cfg.Watch.Interval = time.Duration(interval) * time.Millisecond
	}

	const chokidarThreshold = 2000
	if finish := settings.get("awaitWriteFinish"); finish.kind() == "object" {
		finish.ignore("pollInterval")
		cfg.Watch.Patience = milliseconds(finish.get("stabilityThreshold"), chokidarThreshold)
	} else if finish.flag(false) {
		cfg.Watch.Patience = chokidarThreshold * time.Millisecond
	}

	if ignored := readIgnored(settings.get("ignored"), cfg.Root); ignored != nil {
		cfg.Watch.Ignores = func(path string) bool {
			return slices.ContainsFunc(slices.Collect(disk.Ancestors(path)), ignored.Match)
		}
	}
}

func readIgnored(setting value, root string) (ignored Patterns) {
	for _, item := range setting.list() {
		switch {
		case item.kind() == "function":
			item.warn("is a function, which is not supported; use a glob or a regular expression")
		case item.kind() == "string" && strings.HasPrefix(item.text(""), "!"): // it asks for a package, and all are watched
		default:
			ignored = append(ignored, item.patterns(root)...)
		}
	}
	return ignored
}

func milliseconds(v value, fallback int) time.Duration {
	n := v.number(fallback)
	if n < 0 {
		v.fail("must be 0 or more milliseconds, not %d", n)
	}
	return time.Duration(n) * time.Millisecond
}
