package router

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/sim"
)

// ScriptHelp lists what [Router.Obey] understands.
const ScriptHelp = `  login NAME [ADDRESS…] [port=PORT] [circuit=ID]
  logout NAME
  use NAME OCTETS    count traffic
  break [PATTERN…]   refuse the rules of those names, such as af-*
  down, up           lose the link, and get it back
  cold, warm         reboot
  sync               ask the server to compare all sessions
  show               print the sessions and their rules
  wait [TIME]        until every request is answered, or for a time such as 30s
  quit`

// Obey runs commands, one to a line, until quit or the end of the input. A line
// that fails is told to say, and makes the result an error.
func (r *Router) Obey(ctx context.Context, in io.Reader, say func(string)) error {
	ended, err := sim.Obey(ctx, in, say, func(ctx context.Context, words []string) error { return r.run(ctx, words, say) })
	if ended {
		err = errors.Join(err, r.Wait(ctx))
	}
	return err
}

func (r *Router) run(ctx context.Context, words []string, say func(string)) error {
	plain := map[string]func(){
		"down": r.LinkDown, "sync": r.Resynchronize, "show": func() { r.show(say) },
		"up":   func() { r.LinkUp(); r.AwaitLink(ctx) },
		"cold": func() { r.Reboot(true); r.AwaitLink(ctx) },
		"warm": func() { r.Reboot(false); r.AwaitLink(ctx) },
	}
	switch command, args := words[0], words[1:]; {
	case plain[command] != nil && len(args) == 0:
		plain[command]()
	case command == "break":
		r.Break(args...)
	case command == "login" && len(args) > 0:
		who, err := parseSubscriber(args)
		if err == nil {
			r.Login(who)
		}
		return err
	case command == "logout" && len(args) == 1:
		return r.Logout(args[0])
	case command == "use" && len(args) == 2:
		octets, err := strconv.ParseUint(args[1], 10, 63)
		if err != nil {
			return fmt.Errorf("%q is not a number of octets", args[1])
		}
		return r.Use(args[0], octets)
	case command == "wait" && len(args) == 0:
		return r.Wait(ctx)
	case command == "wait" && len(args) == 1:
		length, err := time.ParseDuration(args[0])
		select {
		case <-time.After(length):
		case <-ctx.Done():
		}
		return err
	default:
		return fmt.Errorf("%.100q is not a command; --help lists them", strings.Join(words, " "))
	}
	return nil
}

func parseSubscriber(words []string) (Subscriber, error) {
	who := Subscriber{Name: words[0]}
	for _, word := range words[1:] {
		var address catalog.Address
		if port, ok := strings.CutPrefix(word, "port="); ok {
			who.Port = port
		} else if circuit, ok := strings.CutPrefix(word, "circuit="); ok {
			who.Circuit = circuit
		} else if err := address.UnmarshalText([]byte(word)); err != nil {
			return who, err
		} else {
			who.Addresses = append(who.Addresses, address.Prefix)
		}
	}
	return who, nil
}

// Crowd logs in user0, user1 and so on, at addresses from the first one up.
func (r *Router) Crowd(count int, first netip.Addr) {
	for i := range count {
		r.Login(Subscriber{Name: fmt.Sprint("user", i), Addresses: []netip.Prefix{netip.PrefixFrom(first, first.BitLen())}})
		first = first.Next()
	}
}

// Wait returns when no request is left unanswered, or when ctx ends. It fails
// if none is answered for as long as a login is tried.
func (r *Router) Wait(ctx context.Context) error {
	status, since := r.Status(), time.Now()
	for status.Pending > 0 {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(10 * time.Millisecond):
		}
		if now := r.Status(); now != status {
			status, since = now, time.Now()
		} else if time.Since(since) > (tries+1)*r.config.Retry {
			return fmt.Errorf("%d requests have no answer (connected: %v)", status.Pending, status.Connected)
		}
	}
	return nil
}

func (r *Router) show(say func(string)) {
	for _, s := range r.Sessions() {
		state := "provisioned"
		if s.Local {
			state = "local"
		}
		say(fmt.Sprintf("%s %v %s %s", s.Name, s.Addresses, state, s.ID))
		for _, rule := range s.Rules {
			say(fmt.Sprintf("  %q %s", rule.Name, rule.Detail))
		}
	}
	status := r.Status()
	say(fmt.Sprintf("%d sessions, %d requests pending, %d logins refused", status.Sessions, status.Pending, status.Refusals))
}
