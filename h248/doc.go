// Package h248 is the gateway control protocol of ITU-T H.248.1, versions 1 to
// 3, in its text encoding (annex B), over UDP and over TCP with TPKT (annex D).
//
// [Parse] and [Message.Append] are the codec. What a border gateway needs has a
// type of its own. The rest, such as digit maps and topologies, is kept as
// [Item] values, so that nothing is lost and a receiver can refuse it by name.
//
// An [Endpoint] serves a gateway or a controller. It retransmits, sends and
// honours Pending, runs each request at most once, and joins segmented replies.
package h248
