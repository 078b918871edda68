// Package ro has the messages of credit control (RFC 8506) as Ro and Gy use
// them (3GPP TS 32.299 §6.4).
package ro
