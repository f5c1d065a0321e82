package main

import (
	"path/filepath"
	"runtime"
	"strings"
)

const (
	subject  = "devserver" // the tool that ratios are about
	baseline = "baseline"  // another build of it
	loopback = "127.0.0.1"
)

// tool is a dev server. It is started directly, since npx would add its own start-up.
type tool struct {
	name    string
	program func(repository) []string
	serve   func(port string) []string // arguments, for a run in the app's folder
	// build holds the arguments that write a production build to dist, or is nil.
	build []string
}

var tools = []tool{
	{subject, func(r repository) []string { return []string{r.devserver} }, viteArguments, []string{"build"}},
	{"bun", bunProgram, func(port string) []string {
		return []string{"--no-install", "./index.html", "--host=" + loopback, "--port=" + port}
	}, []string{"build", "./index.html", "--production", "--outdir=dist"}},
	{"vite", nodeProgram("vite/bin/vite.js"), viteArguments, []string{"build"}},
	{"vite-bundled", nodeProgram("vite/bin/vite.js"), func(port string) []string {
		return append(viteArguments(port), "--config", "vite.bundled.config.ts")
	}, nil}, // its build is that of vite
	{"rsbuild", nodeProgram("@rsbuild/core/bin/rsbuild.js"), func(port string) []string {
		return []string{"dev", "--host", loopback, "--port", port, "--strict-port"}
	}, []string{"build"}},
}

// viteTools are those that can run any Vite project.
var viteTools = []string{subject, baseline, "vite"}

// baselineTool is another build of the subject.
func baselineTool(path string) tool {
	return tool{baseline, func(repository) []string { return []string{path} }, viteArguments, []string{"build"}}
}

func viteArguments(port string) []string {
	return []string{"--host", loopback, "--port", port, "--strictPort"}
}

func nodeProgram(script string) func(repository) []string {
	return func(r repository) []string { return []string{"node", filepath.Join(r.packages, script)} }
}

// bunProgram is in Bun's platform package: the script that would link it does not run at install.
func bunProgram(r repository) []string {
	arch := strings.NewReplacer("amd64", "x64", "arm64", "aarch64").Replace(runtime.GOARCH)
	return []string{filepath.Join(r.packages, "@oven", "bun-"+runtime.GOOS+"-"+arch, "bin", "bun")}
}
