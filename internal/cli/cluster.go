package cli

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tollgate/tollgate/internal/api"
)

func clusterCommand() *cobra.Command {
	return remote("cluster", "List the nodes, and which of them holds each zone", func(cmd *cobra.Command, client *api.Client, _ []string) error {
		status, err := client.Cluster(cmd.Context())
		return present(cmd, status, err, func(out io.Writer) error { return printCluster(out, status) })
	})
}

func printCluster(out io.Writer, status api.ClusterStatus) error {
	if len(status.Nodes) > 0 {
		t := newTable(out, "NODE", "STATE", "HOST", "ADDRESS", "VERSION", "STARTED")
		for _, n := range status.Nodes {
			t.row(n.Name, string(n.State), n.Host, n.Address, n.Version, stamp(n.Started))
		}
		if err := t.Flush(); err != nil {
			return err
		}
		fmt.Fprintln(out)
	}
	t := newTable(out, "ZONE", "NODE", "STATE")
	for _, z := range status.Zones {
		t.row(z.Name, cmp.Or(z.Node, "-"), strings.TrimSpace(map[bool]string{false: "not"}[z.Serving]+" serving"))
	}
	return t.Flush()
}
