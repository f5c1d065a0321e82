package server

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"strconv"
	"syscall"

	"devserver/internal/config"
)

// Address is where a server listens.
type Address struct {
	Listeners []net.Listener
	scheme    string
	host      string
	Port      int
}

// Listen takes the configured port or, unless that is strict, the next free one.
func Listen(options config.Server) (*Address, error) {
	for port := options.Port; ; port++ {
		address, err := listenAt(options.Host, port)
		switch {
		case err == nil:
			address.secure(options.HTTPS)
			return address, nil
		case !isInUse(err):
			return nil, fmt.Errorf("cannot listen on %s: %w", net.JoinHostPort(cmp.Or(options.Host, "localhost"), strconv.Itoa(port)), err)
		case options.StrictPort || port == 65535:
			return nil, fmt.Errorf("port %d is already in use; stop what uses it, or choose another with --port", port)
		}
	}
}

func (a *Address) secure(certificate *tls.Certificate) {
	if certificate == nil {
		return
	}
	a.scheme = "https"
	settings := &tls.Config{Certificates: []tls.Certificate{*certificate}, NextProtos: []string{"h2", "http/1.1"}}
	for i, listener := range a.Listeners {
		a.Listeners[i] = tls.NewListener(listener, settings)
	}
}

func isInUse(err error) bool {
	const onWindows = syscall.Errno(10048)
	return errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, onWindows)
}

func listenAt(host string, port int) (*Address, error) {
	isLocalhost := host == "" || host == "localhost"
	bind := host
	if isLocalhost {
		host, bind = "localhost", "127.0.0.1"
	}
	first, err := net.Listen("tcp", net.JoinHostPort(bind, strconv.Itoa(port)))
	if err != nil {
		return nil, err
	}
	address := &Address{Listeners: []net.Listener{first}, scheme: "http", host: host, Port: first.Addr().(*net.TCPAddr).Port}
	if isLocalhost { // it means both addresses, and another server on the second would get some of our requests
		second, err := net.Listen("tcp", net.JoinHostPort("::1", strconv.Itoa(address.Port)))
		if err == nil {
			address.Listeners = append(address.Listeners, second)
		} else if isInUse(err) && port == 0 {
			defer first.Close() // held until then, so that the system picks another
			return listenAt(host, port)
		} else if isInUse(err) {
			return nil, errors.Join(err, first.Close())
		}
	}
	return address, nil
}

// Origins returns the origin to open on this machine, and those for others.
func (a *Address) Origins() (local string, network []string) {
	origin := func(host string) string { return a.scheme + "://" + net.JoinHostPort(host, strconv.Itoa(a.Port)) }
	if ip := net.ParseIP(a.host); ip == nil || !ip.IsUnspecified() {
		return origin(a.host), nil
	}
	addresses, _ := net.InterfaceAddrs() // without them, there is still the local one
	for _, address := range addresses {
		if ip, ok := address.(*net.IPNet); ok && ip.IP.To4() != nil && !ip.IP.IsLoopback() {
			network = append(network, origin(ip.IP.String()))
		}
	}
	return origin("localhost"), network
}
