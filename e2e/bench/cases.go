package main

import (
	"fmt"
	"path/filepath"
)

// benchCase is a kind of generated app.
type benchCase struct {
	name     string
	apps     func(sizes []int) []app
	packages []string // those whose versions the report names
}

var reactCase = benchCase{"react", func(sizes []int) (apps []app) {
	for _, size := range sizes {
		apps = append(apps, reactApp(size))
	}
	return apps
}, []string{"react"}}

var cases = []benchCase{
	reactCase,
	{"packages", func([]int) []app { return []app{dashboardApp()} },
		[]string{"react", "@mui/material", "@mui/icons-material", "lucide-react", "date-fns", "recharts", "tailwindcss"}},
	{"solid", func([]int) []app { return []app{solidApp(1000)} }, []string{"solid-js", "vite-plugin-solid"}},
}

func (c benchCase) checkInstalled(repo repository) error {
	for _, name := range c.packages {
		if readManifest(filepath.Join(repo.packages, name)).Version == "" {
			return fmt.Errorf(`the %s case needs %s, which is not in %s; "make bench" installs it`, c.name, name, repo.packages)
		}
	}
	return nil
}
