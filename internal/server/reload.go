package server

import (
	"net"
	"os"
	"strings"

	"github.com/tollgate/tollgate/internal/api"
	"github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/store"
)

// reload takes up the config's peers, certificates, tokens and log level, all or none.
func (s *server) reload() {
	entry := &changes.Change{Who: "SIGHUP", Via: "signal", What: "reload the config"}
	end := func(outcome string) { s.log.Info("change", "who", entry.Who, "what", entry.What, "outcome", outcome) }
	if zones := s.openZones(); len(zones) > 0 { // the logs of all zones are read as one
		zones[0].changes.Begin(entry)
		end = func(outcome string) { zones[0].changes.End(entry, outcome) }
	}
	c, waiting, err := s.live.Load().Reloaded()
	var next *settings
	if err == nil {
		next, err = settingsOf(c)
	}
	if s.metrics.reloadFailed.Store(err != nil); err != nil {
		s.log.Error("the config was not reloaded, and the old one stays", "reason", err)
		end("refused: " + err.Error())
		return
	}
	s.live.Store(next)
	s.node.Reconfigure(s.roll.Adopt(c))
	s.router.Reconfigured()
	if err := s.publish(); err != nil {
		s.log.Warn("commands may not find the server", "reason", err)
	}
	if len(waiting) > 0 {
		entry.Detail = "these keys have changed, and need a restart: " + strings.Join(waiting, ", ")
		s.log.Warn("some changes need a restart", "keys", waiting)
	}
	end(changes.Done)
	s.log.Info("config reloaded", "peers", len(c.Diameter.Peers), "level", c.Log.Level)
	_ = s.Level.UnmarshalText([]byte(c.Log.Level)) // the config has checked it
}

// publish tells commands where the server is.
func (s *server) publish() error {
	if certificate := s.live.Load().HTTP.Certificate; certificate != nil {
		s.listening.Certificate = api.Fingerprint(certificate.Certificate[0])
	}
	if z := s.openZone(store.DefaultZone); z != nil {
		s.listening.CGF = z.charging.bound
	}
	return s.listening.Publish(s.config)
}

// notify tells systemd of a state, if it started the process (sd_notify(3)).
func notify(state string) {
	if path := os.Getenv("NOTIFY_SOCKET"); path != "" {
		if socket, err := net.DialUnix("unixgram", nil, &net.UnixAddr{Name: path, Net: "unixgram"}); err == nil {
			_, _ = socket.Write([]byte(state)) // systemd says so itself if it hears nothing
			_ = socket.Close()
		}
	}
}
