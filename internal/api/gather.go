package api

import (
	"bytes"
	"encoding/json"
	"maps"
	"net/http"
	"net/url"
)

// A recording is one zone's answer, kept so that it can be merged with the others'.
type recording struct {
	status int
	header http.Header
	bytes.Buffer
}

func (a *recording) Header() http.Header { return a.header }

func (a *recording) WriteHeader(status int) { a.status = status }

func (a *recording) send(w http.ResponseWriter) {
	maps.Copy(w.Header(), a.header)
	w.WriteHeader(a.status)
	_, _ = a.WriteTo(w) // the client may be gone
}

func (f *Front) ask(zone string, r *http.Request) *recording {
	answer := &recording{status: http.StatusOK, header: http.Header{}}
	if r.Method == http.MethodHead {
		r = reading(r, r.URL.EscapedPath(), r.URL.Query())
	}
	f.to(zone, answer, r)
	return answer
}

// reading is a GET by the same caller.
func reading(r *http.Request, path string, query url.Values) *http.Request {
	r = r.Clone(r.Context())
	r.Method, r.Body, r.ContentLength, r.TransferEncoding = http.MethodGet, http.NoBody, 0, nil
	r.URL.Path, _ = url.PathUnescape(path) // it has just been escaped
	r.URL.RawPath, r.URL.RawQuery = path, query.Encode()
	return r
}

type zoned[T any] struct {
	zone  string
	value T
}

// askFor returns the answer itself if it is a refusal.
func askFor[T any](f *Front, zone string, r *http.Request) (value T, refusal *recording) {
	answer := f.ask(zone, r)
	if answer.status != http.StatusOK {
		return value, answer
	}
	if err := json.Unmarshal(answer.Bytes(), &value); err != nil {
		refusal = &recording{header: http.Header{}}
		refuse(refusal, http.StatusServiceUnavailable, "the answer of zone "+zone+" cannot be read: "+err.Error())
	}
	return value, refusal
}

// gather asks every zone in turn, with no body. It returns the gravest refusal too, but that something is not found only if it is nowhere.
func gather[T any](f *Front, r *http.Request) (answers []zoned[T], refusal *recording) {
	r = r.Clone(r.Context())
	r.Body, r.ContentLength, r.TransferEncoding = http.NoBody, 0, nil
	for _, zone := range f.zoning.Zones() {
		if value, refused := askFor[T](f, zone, r); refused == nil {
			answers = append(answers, zoned[T]{zone, value})
		} else if refusal == nil || refusal.status == http.StatusNotFound {
			refusal = refused
		}
	}
	if refusal != nil && refusal.status == http.StatusNotFound && len(answers) > 0 {
		refusal = nil
	}
	return answers, refusal
}

// merging answers for all zones or for none: a sum that lacked one would mislead.
func merging[T any](f *Front, merge func(r *http.Request, answers []zoned[T]) T) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if answers, refusal := gather[T](f, r); refusal != nil {
			refusal.send(w)
		} else {
			answer(w, merge(r, answers))
		}
	}
}

func answer[T any](w http.ResponseWriter, value T) {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	_ = out.Encode(value) // the client may be gone
}

// summing is [merging] for a total to which each zone adds.
func summing[T any](f *Front, add func(total *T, zone string, part T)) http.HandlerFunc {
	return merging(f, func(_ *http.Request, answers []zoned[T]) (total T) {
		for _, a := range answers {
			add(&total, a.zone, a.value)
		}
		return total
	})
}
