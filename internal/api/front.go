package api

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/store"
)

// Zoning is how a [Front] finds zones.
type Zoning interface {
	Zones() []string
	// Catalog is the whole of the latest version.
	Catalog() *catalog.Catalog
	// ZoneOfSession returns "" if none has it.
	ZoneOfSession(ctx context.Context, id string) (string, error)
	// Reach waits a while for a zone to be open in this process, or unless hereOnly on another node. It returns one way, or none.
	Reach(ctx context.Context, zone string, hereOnly bool) (here http.Handler, there Proxy)
}

// A Proxy has another node serve a request.
type Proxy func(w http.ResponseWriter, r *http.Request, failed func(http.ResponseWriter, *http.Request, error))

// A Front is a process's API. It checks the token, and takes the request to the [Service] of
// its zone, or to those of all zones if it is about them all.
type Front struct {
	zoning Zoning
	node   *Service
	// own needs no zone.
	own http.Handler
	// plain routes when there is one zone, and zoned when there are more.
	plain, zoned *http.ServeMux
}

// passHeader carries a pass between nodes. Only their link, which no one else can use, heeds it.
const passHeader = "Tollgate-Pass"

// A pass is a request's caller, whose token the front has checked.
type pass struct {
	Caller
	Address string `json:"address"`
	Console bool   `json:"console"`
	Zone    string `json:"zone"`
}

type passKey struct{}

func passOf(r *http.Request) (p pass, ok bool) {
	p, ok = r.Context().Value(passKey{}).(pass)
	return p, ok
}

// NewFront takes a service that has no zone.
func NewFront(node *Service, zoning Zoning) *Front {
	f := &Front{zoning: zoning, node: node, own: node.Handler(), plain: http.NewServeMux(), zoned: http.NewServeMux()}
	for _, mux := range []*http.ServeMux{f.plain, f.zoned} {
		mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) { f.to(store.DefaultZone, w, r) })
		for _, path := range []string{"cluster", "peers", "activity", "profiles/{kind}"} {
			mux.Handle("GET /v1/"+path, f.own)
		}
		mux.HandleFunc("GET /v1/status", merging(f, f.mergeStatus))
		for _, path := range []string{"decisions", "trace", "explain/bandwidth", "explain/grant"} {
			mux.HandleFunc("GET /v1/"+path, f.byIdentity)
		}
	}
	for path, kind := range map[string]catalog.Kind{"links": catalog.Links, "subscribers": catalog.Subscribers, "accounts": catalog.Accounts, "mbms": catalog.MBMSServices} {
		f.within("/v1/"+path, func(w http.ResponseWriter, r *http.Request) { f.byName(kind, w, r) })
	}
	for _, path := range []string{"sessions", "logins", "charging-sessions"} {
		f.within("/v1/"+path, f.bySession)
	}
	f.within("/v1/cdr/files", f.firstFound)
	f.zoned.HandleFunc("PATCH /v1/subscribers/{name}", f.amend)
	f.zoned.HandleFunc("POST /v1/cdr/held/{id}/{verb}", f.settle)
	f.mergeRoutes()
	return f
}

// within routes all that is below one item of a list.
func (f *Front) within(list string, handle http.HandlerFunc) {
	f.zoned.HandleFunc(list+"/{name}", handle)
	f.zoned.HandleFunc(list+"/{name}/{rest...}", handle)
}

func (f *Front) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	p := pass{Caller: f.node.holderOf(r), Address: r.RemoteAddr, Console: r.Context().Value(fromConsole{}) != nil}
	if !strings.HasPrefix(r.URL.Path, "/v1") || p.Name == "" || !isPlain(r.URL.RawQuery) { // the guard says what is wrong
		f.own.ServeHTTP(w, r)
		return
	}
	r = r.WithContext(context.WithValue(r.Context(), passKey{}, p))
	switch query, zones := r.URL.Query(), f.zoning.Zones(); {
	case query.Has("zone") && !slices.Contains(zones, query.Get("zone")):
		refuse(w, http.StatusNotFound, fmt.Sprintf("there is no zone %.100q; /v1/cluster lists them", query.Get("zone")))
	case query.Has("zone"):
		f.to(query.Get("zone"), w, withQuery(r, func(q url.Values) { q.Del("zone") }))
	case len(zones) == 1:
		f.plain.ServeHTTP(w, r)
	default:
		f.zoned.ServeHTTP(w, r)
	}
}

func withQuery(r *http.Request, change func(url.Values)) *http.Request {
	r, query := r.Clone(r.Context()), r.URL.Query()
	change(query)
	r.URL.RawQuery = query.Encode()
	return r
}

func unserved(w http.ResponseWriter, zone string) {
	refuse(w, http.StatusServiceUnavailable, fmt.Sprintf("zone %s is not being served at the moment; try again, or see /v1/cluster", zone))
}

func (f *Front) to(zone string, w http.ResponseWriter, r *http.Request) {
	switch here, there := f.zoning.Reach(r.Context(), zone, false); {
	case here != nil:
		here.ServeHTTP(w, r)
	case there != nil:
		p, _ := passOf(r)
		p.Zone, r = zone, r.Clone(r.Context())
		text, _ := json.Marshal(p) // it is all text
		r.Header.Set(passHeader, url.QueryEscape(string(text)))
		r.Header.Del("Authorization")
		there(w, r, func(w http.ResponseWriter, _ *http.Request, err error) {
			refuse(w, http.StatusServiceUnavailable, fmt.Sprintf("the node that has zone %s did not answer, and may have acted: %v", zone, err))
		})
	default:
		unserved(w, zone)
	}
}

// ServeNode serves what another node's front has sent.
func (f *Front) ServeNode(w http.ResponseWriter, r *http.Request) {
	var p pass
	if text, err := url.QueryUnescape(r.Header.Get(passHeader)); err != nil || json.Unmarshal([]byte(text), &p) != nil {
		refuse(w, http.StatusBadRequest, "this port is for the nodes of the cluster")
	} else if here, _ := f.zoning.Reach(r.Context(), p.Zone, true); here == nil {
		unserved(w, p.Zone)
	} else {
		here.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), passKey{}, p)))
	}
}

func (f *Front) byName(kind catalog.Kind, w http.ResponseWriter, r *http.Request) {
	if zone := f.zoning.Catalog().ZoneNamed(kind, r.PathValue("name")); zone != "" || kind != catalog.Accounts {
		f.to(cmp.Or(zone, store.DefaultZone), w, r)
		return
	}
	// An account that the catalog no longer has is kept wherever it was.
	for _, zone := range f.zoning.Zones() {
		if answer := f.ask(zone, reading(r, "/v1/accounts/"+url.PathEscape(r.PathValue("name")), nil)); answer.status != http.StatusNotFound {
			f.to(zone, w, r)
			return
		}
	}
	f.to(store.DefaultZone, w, r)
}

func (f *Front) bySession(w http.ResponseWriter, r *http.Request) {
	if zone, err := f.zoning.ZoneOfSession(r.Context(), r.PathValue("name")); err != nil {
		refuse(w, http.StatusServiceUnavailable, err.Error())
	} else {
		f.to(cmp.Or(zone, store.DefaultZone), w, r)
	}
}

// firstFound is for a closed file, which is in the zone that lists it.
func (f *Front) firstFound(w http.ResponseWriter, r *http.Request) {
	name := r.PathValue("name")
	lists, refusal := gather[FileList](f, reading(r, "/v1/cdr/files", url.Values{"q": {name}}))
	if at := slices.IndexFunc(lists, func(l zoned[FileList]) bool { return len(l.value.Files) > 0 && l.value.Files[0].Name == name }); at >= 0 {
		f.to(lists[at].zone, w, r)
	} else if refusal != nil {
		refusal.send(w)
	} else {
		f.to(store.DefaultZone, w, r)
	}
}

// byIdentity goes to the zone of the subscriber in the query. Without one, traces and decisions are this node's own.
func (f *Front) byIdentity(w http.ResponseWriter, r *http.Request) {
	identity := r.URL.Query().Get("subscriber")
	if identity == "" && !strings.HasPrefix(r.URL.Path, "/v1/explain/") {
		f.own.ServeHTTP(w, r)
		return
	}
	zone := f.zoning.Catalog().ZoneNamed(catalog.Subscribers, identity)
	if zone == "" && identity != "" && len(f.zoning.Zones()) > 1 {
		pages, refusal := gather[SubscriberPage](f, reading(r, "/v1/subscribers", url.Values{"q": {identity}, "limit": {"1"}}))
		switch pages = slices.DeleteFunc(pages, func(p zoned[SubscriberPage]) bool { return !p.value.Exact }); {
		case len(pages) > 1:
			refuse(w, http.StatusConflict, fmt.Sprintf("%.200q belongs to subscribers in zones %s and %s; %v", identity, pages[0].zone, pages[1].zone, errAmbiguous))
			return
		case len(pages) == 1:
			zone = pages[0].zone
		case refusal != nil:
			refusal.send(w)
			return
		}
	}
	f.to(cmp.Or(zone, store.DefaultZone), w, r)
}

// amend changes the catalog in the default zone, and gives the subscriber as its own zone then has it.
func (f *Front) amend(w http.ResponseWriter, r *http.Request) {
	if answer := f.ask(store.DefaultZone, r); answer.status != http.StatusOK {
		answer.send(w)
	} else {
		f.to(cmp.Or(f.zoning.Catalog().ZoneNamed(catalog.Subscribers, r.PathValue("name")), store.DefaultZone), w, reading(r, r.URL.EscapedPath(), nil))
	}
}
