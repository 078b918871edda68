package api

import (
	"context"
	"net/http"
	"time"
)

// ClusterStatus is the nodes and the zones, as one node sees them.
type ClusterStatus struct {
	Store string       `json:"store" enum:"embedded,postgres"`
	Node  string       `json:"node,omitempty" doc:"the one that answers"`
	Nodes []NodeStatus `json:"nodes"`
	Zones []ZoneStatus `json:"zones"`
}

// A NodeState is unreachable if the database hears from the node, and the one that answers has no link to it.
type NodeState string

// The states.
const (
	NodeUp          NodeState = "up"
	NodeDraining    NodeState = "draining"
	NodeUnreachable NodeState = "unreachable"
	NodeGone        NodeState = "gone"
)

// NodeStatus is one node.
type NodeStatus struct {
	Name    string    `json:"name"`
	State   NodeState `json:"state" enum:"up,draining,unreachable,gone"`
	Host    string    `json:"host" doc:"its Origin-Host"`
	Address string    `json:"address" doc:"where other nodes reach it"`
	Version string    `json:"version"`
	Started time.Time `json:"started"`
}

// ZoneStatus is one zone.
type ZoneStatus struct {
	Name    string `json:"name"`
	Node    string `json:"node,omitempty" doc:"the one that holds its lease"`
	Epoch   int64  `json:"epoch,omitempty" doc:"how many leases it has had"`
	Serving bool   `json:"serving" doc:"it is open, and the node that answers can reach it"`
}

// Cluster lists the nodes and the zones.
func (c *Client) Cluster(ctx context.Context) (ClusterStatus, error) {
	return call[ClusterStatus](ctx, c, http.MethodGet, "/v1/cluster", nil)
}
