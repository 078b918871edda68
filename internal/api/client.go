package api

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/config"
	"github.com/tollgate/tollgate/internal/racf"
)

// A Client calls the API of the server that runs with a config.
type Client struct {
	// Address is a host and a port.
	Address string
	Token   string
}

// direct uses no proxy, which would see the token.
var direct = &http.Client{Timeout: 10 * time.Minute, Transport: &http.Transport{
	DialContext: (&net.Dialer{Timeout: 5 * time.Second}).DialContext, DisableKeepAlives: true,
}}

// NewClient finds the server and its token.
func NewClient(c *config.Config) (*Client, error) {
	token, err := readToken(c)
	client := &Client{Address: c.HTTP.Listen, Token: token}
	if err == nil && strings.HasSuffix(client.Address, ":0") {
		var listening Listening
		listening, err = Locate(c)
		client.Address = listening.HTTP
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("no server runs on the data folder %s; start `tollgate serve` with the same --config", c.Data)
	}
	return client, err
}

func call[Out any](ctx context.Context, c *Client, method, path string, body []byte) (out Out, err error) {
	err = c.do(ctx, method, path, body, func(answer io.Reader) error { return json.NewDecoder(answer).Decode(&out) })
	return out, err
}

func send[Out, In any](ctx context.Context, c *Client, method, path string, in In) (out Out, err error) {
	body, err := json.Marshal(in)
	if err != nil {
		return out, refusal{err}
	}
	return call[Out](ctx, c, method, path, body)
}

// A refusal is an error after which nothing has changed.
type refusal struct{ error }

// IsInDoubt reports whether a call that failed may still have had its effect.
func IsInDoubt(err error) bool { return err != nil && !errors.As(err, new(refusal)) }

func (c *Client) do(ctx context.Context, method, path string, body []byte, read func(io.Reader) error) error {
	request, err := http.NewRequestWithContext(ctx, method, "http://"+c.Address+path, bytes.NewReader(body))
	if err != nil {
		return refusal{err}
	}
	request.Header.Set("Authorization", "Bearer "+c.Token)
	answer, err := direct.Do(request)
	if failure, ok := errors.AsType[*net.OpError](err); ok && failure.Op == "dial" {
		return refusal{fmt.Errorf("no server answers at %s (%w); start `tollgate serve` with the same --config", c.Address, failure.Err)}
	} else if err != nil {
		return err
	}
	defer answer.Body.Close()
	if answer.StatusCode == http.StatusOK {
		return read(answer.Body)
	}
	var problem huma.ErrorModel
	switch err := json.NewDecoder(answer.Body).Decode(&problem); {
	case answer.StatusCode == http.StatusUnauthorized:
		return refusal{fmt.Errorf("the server at %s has another token; use the --config that it was started with", c.Address)}
	case err != nil || problem.Detail == "":
		return fmt.Errorf("%s answered %s; is it a Tollgate server?", c.Address, answer.Status)
	case answer.StatusCode >= http.StatusInternalServerError:
		return errors.New(problem.Detail)
	}
	for _, detail := range problem.Errors {
		problem.Detail += "; " + detail.Error()
	}
	return refusal{errors.New(problem.Detail)}
}

func pages[P, S any](ctx context.Context, c *Client, path string, query url.Values, open func(P) (items []S, next uint64)) iter.Seq2[S, error] {
	return func(yield func(S, error) bool) {
		for from := uint64(0); ; {
			query.Set("from", strconv.FormatUint(from, 10))
			got, err := call[P](ctx, c, http.MethodGet, path+"?"+query.Encode(), nil)
			if err != nil {
				yield(*new(S), err)
				return
			}
			items, next := open(got)
			for _, item := range items {
				if !yield(item, nil) {
					return
				}
			}
			if from = next; from == 0 {
				return
			}
		}
	}
}

// sessionPages is for the lists whose items are under "sessions".
func sessionPages[S any](ctx context.Context, c *Client, path string, query url.Values) iter.Seq2[S, error] {
	type page struct {
		Sessions []S    `json:"sessions"`
		Next     uint64 `json:"next"`
	}
	return pages(ctx, c, path, query, func(p page) ([]S, uint64) { return p.Sessions, p.Next })
}

// Apply sends a catalog file. The name is used in errors.
func (c *Client) Apply(ctx context.Context, name string, content []byte, prune bool) (catalog.Summary, error) {
	if len(content) == 0 {
		content = []byte("\n") // so that the error is about the file, and not about the request
	}
	query := url.Values{"file": {name}, "prune": {strconv.FormatBool(prune)}}
	return call[catalog.Summary](ctx, c, http.MethodPost, "/v1/catalog?"+query.Encode(), content)
}

// Remove removes an entry of the catalog.
func (c *Client) Remove(ctx context.Context, kind, name string) (catalog.Summary, error) {
	return call[catalog.Summary](ctx, c, http.MethodDelete, "/v1/catalog/"+url.PathEscape(kind)+"/"+url.PathEscape(name), nil)
}

// Link returns a link and its use.
func (c *Client) Link(ctx context.Context, name string) (LinkStatus, error) {
	return call[LinkStatus](ctx, c, http.MethodGet, "/v1/links/"+url.PathEscape(name), nil)
}

// Links lists the links.
func (c *Client) Links(ctx context.Context) (LinkList, error) {
	return call[LinkList](ctx, c, http.MethodGet, "/v1/links", nil)
}

// Peers lists the connected peers.
func (c *Client) Peers(ctx context.Context) (PeerList, error) {
	return call[PeerList](ctx, c, http.MethodGet, "/v1/peers", nil)
}

// Sessions yields every session that fits the filter, page after page.
func (c *Client) Sessions(ctx context.Context, filter SessionFilter) iter.Seq2[racf.Session, error] {
	query := url.Values{"subscriber": {filter.Subscriber}, "link": {filter.Link}, "origin": {filter.Origin}}
	if filter.Limit > 0 {
		query.Set("limit", strconv.Itoa(filter.Limit))
	}
	return sessionPages[racf.Session](ctx, c, "/v1/sessions", query)
}

func sessionPath(id string) string { return "/v1/sessions/" + url.PathEscape(id) }

// Session returns one session.
func (c *Client) Session(ctx context.Context, id string) (racf.Session, error) {
	return call[racf.Session](ctx, c, http.MethodGet, sessionPath(id), nil)
}

// Abort ends a session, and returns it as it was.
func (c *Client) Abort(ctx context.Context, id string) (racf.Session, error) {
	return call[racf.Session](ctx, c, http.MethodDelete, sessionPath(id), nil)
}

// ReleaseComponent takes a media component from a session, and returns the session as it was.
func (c *Client) ReleaseComponent(ctx context.Context, id string, number uint32) (racf.Session, error) {
	return call[racf.Session](ctx, c, http.MethodDelete, fmt.Sprintf("%s/media/%d", sessionPath(id), number), nil)
}

// Audit has the server recount its totals.
func (c *Client) Audit(ctx context.Context) (Report, error) {
	return call[Report](ctx, c, http.MethodGet, "/v1/audit", nil)
}
