package main

import (
	"context"
	"errors"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"devserver/internal/config"
	"devserver/internal/history"
	"devserver/internal/server"
	"devserver/internal/terminal"
)

// site is what lasts through a restart: the history, the listeners, and the way from
// them to the current server. Requests aside, one goroutine uses it.
type site struct {
	log     *terminal.Log
	history *history.History
	current atomic.Pointer[generation]
	web     *http.Server
	address *server.Address
	// failed gets the error of a listener that has stopped by itself.
	failed chan error
}

// generation is one config and its server.
type generation struct {
	config *config.Config
	server *server.Server
	// alive ends when the next one takes over.
	alive context.Context
	end   context.CancelFunc
}

func (g *generation) close() {
	g.end()
	g.server.Close()
	g.config.Close()
}

type connKey struct{}

func (s *site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	g := s.current.Load()
	if r.Header.Get("Upgrade") != "" { // a socket ends with its server, which is how a tab learns of the next
		conn := r.Context().Value(connKey{}).(net.Conn)
		defer context.AfterFunc(g.alive, func() { conn.Close() })()
	}
	g.server.ServeHTTP(w, r)
}

// use serves a config, which it then owns. After an error the one before it goes on serving.
func (s *site) use(cfg *config.Config) error {
	project, err := server.New(cfg, s.log, s.history)
	if err != nil {
		cfg.Close()
		return err
	}
	next, old := &generation{config: cfg, server: project}, s.current.Load()
	next.alive, next.end = context.WithCancel(context.Background())
	var address *server.Address
	if old == nil {
		address, err = server.Listen(cfg.Server)
	} else if project.Follow(old.server); !cfg.Server.ListensLike(old.config.Server) {
		address, err = s.move(old.config.Server, cfg.Server)
	}
	if err != nil {
		next.close()
		return err
	}
	s.current.Store(next)
	if address != nil {
		s.accept(address)
	}
	if old != nil {
		old.close()
	}
	project.Listening(s.address)
	return nil
}

// move gives up the old address first, since the new one may have the same port.
func (s *site) move(from, to config.Server) (*server.Address, error) {
	if to.Port == from.Port {
		to.Port = s.address.Port
	}
	s.stopAccepting()
	address, err := server.Listen(to)
	if err != nil {
		from.Port, from.StrictPort = s.address.Port, true
		if back, backErr := server.Listen(from); backErr == nil {
			s.accept(back)
		} else {
			s.fail(backErr)
		}
	}
	return address, err
}

func (s *site) accept(address *server.Address) {
	web := &http.Server{
		Handler: s, ReadHeaderTimeout: time.Minute, ErrorLog: s.log.ForHTTP(),
		ConnContext: func(ctx context.Context, conn net.Conn) context.Context {
			return context.WithValue(ctx, connKey{}, conn)
		},
	}
	s.web, s.address = web, address
	for _, listener := range address.Listeners {
		go func() {
			if err := web.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
				s.fail(err)
			}
		}()
	}
}

func (s *site) stopAccepting() {
	s.web.Close()
	for _, listener := range s.address.Listeners {
		listener.Close() // web may not have got to it yet
	}
}

func (s *site) fail(err error) {
	select {
	case s.failed <- err:
	default: // the first error ends the command
	}
}

func (s *site) close() {
	s.stopAccepting()
	s.current.Load().close()
}

// urls returns the app's URL on this machine, and those for others.
func (s *site) urls() (local string, network []string) {
	return urlsAt(s.address, s.current.Load().config.Base)
}

func urlsAt(address *server.Address, base string) (local string, network []string) {
	local, network = address.Origins()
	for i := range network {
		network[i] += base
	}
	return local + base, network
}
