package api

import (
	"context"
	"fmt"
	"iter"
	"net/url"

	"github.com/danielgtaylor/huma/v2"

	"github.com/tollgate/tollgate/internal/engine"
	"github.com/tollgate/tollgate/internal/racf"
	"github.com/tollgate/tollgate/internal/rcef"
)

// LineFilter selects by Logical-Access-ID.
type LineFilter struct {
	Line  string `query:"line"`
	From  uint64 `query:"from" doc:"next of the page before"`
	Limit int    `query:"limit" default:"1000" minimum:"1" maximum:"10000"`
}

// AttachmentPage is some of the access profiles that CLFs have given, oldest first.
type AttachmentPage struct {
	Attachments []racf.AttachmentView `json:"attachments"`
	Next        uint64                `json:"next,omitempty" doc:"pass it as from for the next page; absent on the last"`
}

func (s *Service) racsRoutes(routes huma.API) {
	route(routes, "GET /v1/attachments", "List the access profiles from e4", func(in LineFilter) (AttachmentPage, error) {
		return read(s, func(tx *engine.Tx) (page AttachmentPage, _ error) {
			page.Attachments, page.Next = s.RACF.Attachments(tx, in.Line, in.From, in.Limit)
			return page, nil
		})
	})
	route(routes, "GET /v1/rules", "List the rules of this process's RCEF, with their counters", func(in LineFilter) (rcef.RulePage, error) {
		if s.RCEF == nil {
			return rcef.RulePage{}, fmt.Errorf("an RCEF %w in this process; the config has no rcef section", racf.ErrNotFound)
		}
		return s.RCEF.List(in.Line, in.From, in.Limit)
	})
}

// Attachments yields those of a line, or all.
func (c *Client) Attachments(ctx context.Context, line string) iter.Seq2[racf.AttachmentView, error] {
	return pages(ctx, c, "/v1/attachments", url.Values{"line": {line}}, func(p AttachmentPage) ([]racf.AttachmentView, uint64) { return p.Attachments, p.Next })
}

// Rules yields those of a line, or all.
func (c *Client) Rules(ctx context.Context, line string) iter.Seq2[rcef.EnforcedRule, error] {
	return pages(ctx, c, "/v1/rules", url.Values{"line": {line}}, func(p rcef.RulePage) ([]rcef.EnforcedRule, uint64) { return p.Rules, p.Next })
}
