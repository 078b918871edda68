package api

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/config"
)

// maxDetail bounds each text of an entry in the log of changes.
const maxDetail = 2048

// A Caller is the holder of a token.
type Caller struct {
	Name string `json:"name"`
	Role string `json:"role" enum:"admin,read-only"`
}

// A visit is one request's caller, and its entry in the log if it has one.
type visit struct {
	Caller
	change changes.Change
}

type visitKey struct{}

func visitOf(ctx context.Context) *visit {
	v, _ := ctx.Value(visitKey{}).(*visit)
	return v
}

// describe says in the log what a request did, in place of its body.
func describe(ctx context.Context, detail string) { visitOf(ctx).change.Detail = detail }

// holderOf takes as long for one wrong token as for another.
func (s *Service) holderOf(r *http.Request) (holder Caller) {
	if p, checked := passOf(r); checked {
		return p.Caller
	}
	scheme, text, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	given := sha256.Sum256([]byte(text))
	for _, token := range s.Tokens() {
		if known := sha256.Sum256([]byte(token.Token)); subtle.ConstantTimeCompare(given[:], known[:]) == 1 && strings.EqualFold(scheme, "Bearer") {
			holder = Caller{token.Name, token.Role}
		}
	}
	return holder
}

// traffic is the events that an outside BM-SC reports. They are many, and are no operator's doing.
var traffic = regexp.MustCompile(`^/v1/mbms/[^/]+/(volumes|keys|notifications|members/[^/]+)$`)

// guard lets tokens in to what their role allows, and logs what they change.
func (s *Service) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasPrefix(r.URL.Path, "/v1") {
			next.ServeHTTP(w, r)
			return
		}
		v := &visit{Caller: s.holderOf(r)}
		r = r.WithContext(context.WithValue(r.Context(), visitKey{}, v))
		r.Header.Set("Content-Type", "application/json") // whatever curl -d says; a file is read as it is
		w.Header().Set("X-Content-Type-Options", "nosniff")
		switch reads := r.Method == http.MethodGet || r.Method == http.MethodHead; {
		case v.Name == "":
			if now := time.Now().Unix(); s.warned.Swap(now) != now { // anyone can cause it
				s.Log.Warn("unknown token", "address", r.RemoteAddr)
			}
			w.Header().Set("WWW-Authenticate", "Bearer")
			refuse(w, http.StatusUnauthorized, "send Authorization: Bearer and a token: one from http in the config, or else the file named token in the data folder")
		case !reads && v.Role != config.Admin:
			refuse(w, http.StatusForbidden, "token "+v.Name+" is read-only, and this needs an admin's")
		case !isPlain(r.URL.RawQuery):
			refuse(w, http.StatusBadRequest, "write the query as name=value&name=value, percent-encoded, as in dry_run=true")
		case reads, traffic.MatchString(r.URL.EscapedPath()):
			next.ServeHTTP(w, r)
		default:
			s.logged(next, w, r, v)
		}
	})
}

// isPlain refuses a query of which a part would be passed over.
func isPlain(query string) bool {
	values, err := url.ParseQuery(query)
	return err == nil && (!values.Has("dry_run") || len(values["dry_run"]) == 1 && values.Get("dry_run") != "")
}

func refuse(w http.ResponseWriter, status int, detail string) {
	w.Header().Set("Content-Type", "application/problem+json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(huma.NewError(status, detail)) // the client may be gone
}

func (s *Service) logged(next http.Handler, w http.ResponseWriter, r *http.Request, v *visit) {
	r.URL.RawQuery = r.URL.Query().Encode() // so that the handler reads it as it is read here
	if r.URL.Query().Get("dry_run") == "true" && (r.URL.Path == "/v1/catalog" || r.URL.Path == "/v1/subscribers") {
		next.ServeHTTP(w, r)
		return
	}
	p, _ := passOf(r)
	host, _, _ := net.SplitHostPort(p.Address) // with none, none is logged
	v.change = changes.Change{Who: v.Name, Via: "api", Address: host, What: clip(r.Method + " " + r.URL.Path)}
	if p.Console {
		v.change.Via = "console"
	}
	if r.ContentLength > 0 && r.ContentLength <= maxDetail {
		body, _ := io.ReadAll(r.Body) // the handler finds that it is short
		if r.Body = io.NopCloser(bytes.NewReader(body)); json.Valid(body) {
			v.change.Detail = clip(string(body))
		}
	}
	s.Changes.Begin(&v.change)
	out, outcome := &listener{ResponseWriter: w}, "the answer was cut short"
	defer func() {
		v.change.Detail = clip(v.change.Detail)
		s.Changes.End(&v.change, clip(outcome))
	}()
	next.ServeHTTP(out, r)
	var problem huma.ErrorModel
	if outcome = changes.Done; out.refused {
		_ = json.Unmarshal(out.body, &problem) // a long one is cut short
		outcome = "refused: " + cmp.Or(problem.Detail, string(out.body))
	}
}

func clip(text string) string { return strings.ToValidUTF8(text[:min(len(text), maxDetail)], "?") }

// A listener keeps the start of a refusal.
type listener struct {
	http.ResponseWriter
	refused bool
	body    []byte
}

func (l *listener) WriteHeader(status int) {
	l.refused = status >= http.StatusMultipleChoices
	l.ResponseWriter.WriteHeader(status)
}

func (l *listener) Write(b []byte) (int, error) {
	if l.refused && len(l.body) < 16*maxDetail {
		l.body = append(l.body, b...)
	}
	return l.ResponseWriter.Write(b)
}

// Unwrap is for [http.ResponseController].
func (l *listener) Unwrap() http.ResponseWriter { return l.ResponseWriter }
