//go:build !windows

package node

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"testing"
	"time"
)

// The test runs itself as the server. The output that the helper inherits closes only when it is dead.
func TestWatchdogEndsTheHelperOfAKilledServer(t *testing.T) {
	if os.Getenv("PLAY_SERVER") != "" {
		helper := exec.Command("sleep", "60")
		helper.Stdout = os.Stdout
		if err := helper.Start(); err != nil {
			t.Fatal(err)
		}
		defer startWatchdog(helper.Process.Pid)()
		fmt.Println("guarded")
		_ = helper.Wait()
		return
	}
	server := exec.Command(os.Args[0], "-test.run", t.Name())
	server.Env = append(os.Environ(), "PLAY_SERVER=1")
	out, err := server.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(out).ReadString('\n')
	_ = server.Process.Kill()
	late := time.AfterFunc(30*time.Second, func() { out.Close() })
	defer late.Stop()
	if _, err := io.ReadAll(out); err != nil || line != "guarded\n" {
		t.Errorf("the server said %q, and the helper outlived it: %v", line, err)
	}
	_ = server.Wait()
}
