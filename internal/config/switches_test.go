package config

import "testing"

func TestSwitchesWinOverTheConfig(t *testing.T) {
	t.Setenv("CHOKIDAR_USEPOLLING", "")
	const allOn = `{ strictPort: true, cors: true, watch: { usePolling: true } }`
	for _, c := range []struct {
		server string
		flag   *bool
		want   bool
	}{
		{allOn, nil, true},
		{allOn, new(false), false},
		{`{ origin: 'http://localhost:5173' }`, new(false), false},
		{`{ strictPort: false, cors: false, watch: { usePolling: false } }`, new(true), true},
	} {
		files := map[string]string{"vite.config.mjs": "export default { server: " + c.server + " }"}
		cfg, err := loadProject(t, files, Flags{StrictPort: c.flag, CORS: c.flag, Poll: c.flag})
		if err != nil {
			t.Fatal(err)
		}
		if got := [...]bool{cfg.Server.StrictPort, cfg.Server.CORS != nil, cfg.Watch.Poll}; got != [...]bool{c.want, c.want, c.want} {
			t.Errorf("%s: strictPort, cors and polling are %v, want all %v", c.server, got, c.want)
		}
	}
}
