package main

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
)

func (r report) save(path string) error {
	text, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	return os.WriteFile(path, append(text, '\n'), 0o644)
}

// readReports lists the apps of saved runs one after another. It pools no samples,
// since only those of one run compare.
func readReports(paths []string) (report, error) {
	all := report{Versions: map[string]string{}}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return all, fmt.Errorf("-from: %w", err)
		}
		var r report
		if err := json.Unmarshal(text, &r); err != nil {
			return all, fmt.Errorf("-from: %s: %w", path, err)
		}
		if len(r.Apps) == 0 {
			return all, fmt.Errorf("-from: %s holds no samples", path)
		}
		all.Apps = append(all.Apps, r.Apps...)
		all.Machine = joinDistinct(all.Machine, r.Machine)
		for name, version := range r.Versions {
			all.Versions[name] = joinDistinct(all.Versions[name], version)
		}
	}
	return all, nil
}

func joinDistinct(list, item string) string {
	const separator = " / "
	switch {
	case list == "":
		return item
	case slices.Contains(strings.Split(list, separator), item):
		return list
	}
	return list + separator + item
}
