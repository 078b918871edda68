package peer

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/avp"
)

const maxRedirects = 4096

// redirectPrecedence orders the cached routes that fit one request (RFC 6733 §6.13).
var redirectPrecedence = []avp.RedirectHostUsage{
	avp.RedirectHostUsageAllSession, avp.RedirectHostUsageAllUser, avp.RedirectHostUsageRealmAndApplication,
	avp.RedirectHostUsageAllRealm, avp.RedirectHostUsageAllApplication, avp.RedirectHostUsageAllHost,
}

// A redirectScope is the requests to which a redirect applies.
type redirectScope struct {
	usage avp.RedirectHostUsage
	value string
}

type redirect struct {
	hosts []string
	until time.Time
}

type redirectCache struct {
	mu     sync.Mutex
	routes map[redirectScope]redirect
}

// scopeOf has an empty value if the usage cannot apply to the request.
func scopeOf(request diameter.Message, usage avp.RedirectHostUsage) redirectScope {
	scope := redirectScope{usage: usage}
	realm := strings.ToLower(avp.Text(request.Body, avp.KeyDestinationRealm))
	switch usage {
	case avp.RedirectHostUsageAllSession:
		scope.value = avp.Text(request.Body, avp.KeySessionID)
	case avp.RedirectHostUsageAllUser:
		scope.value = avp.Text(request.Body, avp.KeyUserName)
	case avp.RedirectHostUsageRealmAndApplication:
		scope.value = fmt.Sprint(request.Application, " ", realm)
	case avp.RedirectHostUsageAllRealm:
		scope.value = realm
	case avp.RedirectHostUsageAllApplication:
		scope.value = fmt.Sprint(request.Application)
	case avp.RedirectHostUsageAllHost:
		scope.value = strings.ToLower(avp.Text(request.Body, avp.KeyDestinationHost))
	case avp.RedirectHostUsageDontCache:
	}
	return scope
}

// learn returns the hosts that an answer redirects to, and keeps them as long as it asks.
func (c *redirectCache) learn(request, answer diameter.Message) (hosts []string) {
	for a := range answer.Body.All() {
		if a.Key == avp.KeyRedirectHost {
			hosts = append(hosts, hostOfURI(a.Data))
		}
	}
	scope := scopeOf(request, avp.RedirectHostUsage(avp.Uint32(answer.Body, avp.KeyRedirectHostUsage)))
	if seconds := avp.Uint32(answer.Body, avp.KeyRedirectMaxCacheTime); seconds > 0 && scope.value != "" {
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.routes == nil || len(c.routes) >= maxRedirects {
			c.routes = map[redirectScope]redirect{} // forgetting costs only another redirect
		}
		c.routes[scope] = redirect{hosts: hosts, until: time.Now().Add(time.Duration(seconds) * time.Second)}
	}
	return hosts
}

func (c *redirectCache) lookup(request diameter.Message) []string {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.routes) == 0 {
		return nil
	}
	for _, usage := range redirectPrecedence {
		if route := c.routes[scopeOf(request, usage)]; time.Now().Before(route.until) {
			return route.hosts
		}
	}
	return nil
}

// hostOfURI takes the name out of aaa://name:port;transport=tcp (RFC 6733 §4.3.1).
func hostOfURI(uri string) string {
	if _, rest, ok := strings.Cut(uri, "://"); ok {
		uri = rest
	}
	if end := strings.IndexAny(uri, ":;"); end >= 0 {
		return uri[:end]
	}
	return uri
}
