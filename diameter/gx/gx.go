// Package gx has the messages of Gx, on which a gateway asks the PCRF what each
// subscriber gets (3GPP TS 29.212 §5). Juniper's Gx-Plus adds its AVPs to them.
package gx
