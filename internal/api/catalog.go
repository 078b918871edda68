package api

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"github.com/tollgate/tollgate/internal/catalog"
	"github.com/tollgate/tollgate/internal/changes"
	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/paging"
	"github.com/tollgate/tollgate/internal/rezone"
	"github.com/tollgate/tollgate/internal/roster"
	"github.com/tollgate/tollgate/internal/store"
	"github.com/tollgate/tollgate/internal/yamlfile"
)

// How many differences a dry run gives, and how many the log of changes.
const (
	shownDifferences  = 1000
	loggedDifferences = 10
)

// Applied is what a change did to the catalog, or in a dry run would do.
type Applied struct {
	catalog.Summary
	Differences []catalog.Difference `json:"differences,omitempty" doc:"the first 1,000, in a dry run"`
	// An account is opened once, even if its subscriber has been removed since.
	UnusedBalances int `json:"unused_opening_balances,omitempty" doc:"how many new opening balances have no effect, since their accounts exist"`
	Moved          int `json:"moved,omitempty" doc:"how many subscribers and accounts go to another zone; unless it is a dry run, every node then starts again"`
}

// A Source is how a file is to be applied.
type Source struct {
	File   string `query:"file" default:"request" maxLength:"4096" doc:"the name by which mistakes are reported"`
	DryRun bool   `query:"dry_run" doc:"give the differences, and change nothing"`
	Move   bool   `query:"move" doc:"let subscribers and accounts go to another zone with their records, for which every zone stops a moment"`
}

type applyInput struct {
	Source
	Prune   bool   `query:"prune" doc:"remove what the file leaves out"`
	RawBody []byte `contentType:"application/yaml"`
}

// An Export says what to give of the catalog.
type Export struct {
	Format string `query:"format" default:"json" enum:"json,yaml,csv" doc:"csv has only the subscribers"`
	// A large catalog goes back as two files.
	NoSubscribers bool `query:"no_subscribers" doc:"leave out all but those that CSV cannot hold, such as with bundles"`
}

type kindInput struct {
	Kind string `path:"kind" doc:"such as plans"`
	paging.NameWindow
}

type entryInput struct {
	Kind string `path:"kind" doc:"such as subscribers"`
	Name string `path:"name"`
}

// An EntryPage is some entries of one kind, by name.
type EntryPage struct {
	Entries []catalog.Entry `json:"entries" doc:"each as in the list of that name in the whole catalog"`
	Next    string          `json:"next,omitempty" doc:"pass it as from for the next page; absent on the last"`
}

func (s *Service) catalogRoutes(routes huma.API) {
	streamRoute[catalog.Document](s, routes, "GET /v1/catalog", "Give the whole catalog, in a form that can be applied", []string{"application/json", yamlText, csvText}, s.export)
	waitingRoute(routes, "POST /v1/catalog", "Apply a YAML or JSON file, all or nothing", func(ctx context.Context, in applyInput) (Applied, error) {
		return s.edit(ctx, in.Source, func(c *catalog.Catalog) (*catalog.Change, error) { return c.Apply(in.File, in.RawBody, in.Prune) })
	})
	route(routes, "GET /v1/catalog/{kind}", "List the entries of a kind", func(in kindInput) (page EntryPage, _ error) {
		kind, unknown := kindNamed(in.Kind)
		c, err := s.current()
		if err := cmp.Or(unknown, err); err != nil {
			return page, err
		}
		page.Entries, page.Next = paging.ByName(c.Entries(kind), in.NameWindow, catalog.Entry.Key, nil)
		return page, nil
	})
	waitingRoute(routes, "DELETE /v1/catalog/{kind}/{name}", "Remove an entry, and end the sessions concerned", func(ctx context.Context, in entryInput) (Applied, error) {
		kind, err := kindNamed(in.Kind)
		if err != nil {
			return Applied{}, err
		}
		return s.edit(ctx, Source{}, func(c *catalog.Catalog) (*catalog.Change, error) { return c.Remove(kind, in.Name) })
	})
}

func kindNamed(name string) (catalog.Kind, error) {
	kind, ok := catalog.KindNamed(name)
	if !ok {
		return 0, fmt.Errorf("the kind %q is %w; %s", name, catalog.ErrNotFound, yamlfile.Suggest(name, catalog.KindNames))
	}
	return kind, nil
}

// current is the catalog, once it is durable.
func (s *Service) current() (*catalog.Catalog, error) {
	return read(s, func(*engine.Tx) (*catalog.Catalog, error) { return s.Catalog.Current().Whole(), nil })
}

func (s *Service) export(_ context.Context, in Export) (stream, error) {
	c, err := s.current()
	if err != nil {
		return stream{}, err
	}
	document := c.Document()
	if in.NoSubscribers {
		document.Subscribers = slices.DeleteFunc(document.Subscribers, roster.Holds)
	}
	return map[string]stream{
		"json": {kind: "application/json", write: func(w io.Writer) error { return json.NewEncoder(w).Encode(document) }},
		"csv":  {kind: csvText, write: func(w io.Writer) error { return roster.Write(w, document.Subscribers) }},
		"yaml": {kind: yamlText, write: func(w io.Writer) error {
			_, err := fmt.Fprintf(w, "# Catalog version %d\n%s", c.Version, map[bool]string{true: "{}\n"}[c.IsEmpty()])
			return cmp.Or(err, yamlfile.Encode(w, document))
		}},
	}[in.Format], nil
}

func (s *Service) edit(ctx context.Context, from Source, edit func(*catalog.Catalog) (*catalog.Change, error)) (Applied, error) {
	var change *catalog.Change
	unused := 0
	counting := func(c *catalog.Catalog) (_ *catalog.Change, err error) {
		if change, err = edit(c); err == nil {
			unused, err = s.countOpened(change), rezone.NoteReturns(s.Data.View, change)
		}
		return change, err
	}
	if from.DryRun {
		if _, err := counting(s.Catalog.Current().Whole()); err != nil {
			return Applied{}, err
		}
		return Applied{change.Summary, change.Differences(shownDifferences), unused, len(change.Moves)}, nil
	}
	if s.Catalog.Current().Zone() != store.DefaultZone {
		return Applied{}, fmt.Errorf("%w: the catalog is every zone's, so leave out zone", errQuestion)
	}
	describe(ctx, from.File)
	_, err := s.Catalog.Edit(counting)
	moves := from.Move && errors.Is(err, catalog.ErrMoves)
	if err != nil && !moves {
		return Applied{}, err
	}
	words := []string{strings.TrimPrefix(from.File+": "+change.Summary.String(), ": ")}
	for _, d := range change.Differences(loggedDifferences) {
		words = append(words, d.String())
	}
	if describe(ctx, clip(strings.Join(words, "\n"))); moves {
		err = s.Data.Rewrite(ctx, func(view store.View) (store.Batches, error) {
			batches, err := rezone.Plan(view, change, s.Edge.Host)
			if err == nil {
				changes.Complete(batches.Of(store.DefaultZone), visitOf(ctx).change)
			}
			return batches, err
		})
	}
	return Applied{Summary: change.Summary, UnusedBalances: unused, Moved: len(change.Moves)}, err
}

// countOpened says how many of a change's opening balances are for accounts that exist. Of other zones' it knows those in the catalog.
func (s *Service) countOpened(change *catalog.Change) (count int) {
	names := slices.DeleteFunc(change.NewOpeningBalances(), func(name string) bool {
		zone := change.Before().ZoneNamed(catalog.Accounts, name)
		if zone != "" {
			count++
		}
		return zone != ""
	})
	s.Zone.Decide(func(tx *engine.Tx) { count += s.OCS.CountKnown(tx, names) }, nil)
	return count
}
