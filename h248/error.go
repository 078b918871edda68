package h248

import "fmt"

// A Code is the number of an error (H.248.8).
type Code uint16

// The codes that this package and a border gateway use.
const (
	MessageSyntax         Code = 400
	TransactionSyntax     Code = 403
	VersionNotSupported   Code = 406
	IncorrectIdentifier   Code = 410
	UnknownContext        Code = 411
	IllegalAction         Code = 421
	ActionSyntax          Code = 422
	UnknownTermination    Code = 430
	NoMatch               Code = 431
	ContextFull           Code = 434
	NotInContext          Code = 435
	UnsupportedPackage    Code = 440
	CommandSyntax         Code = 442
	UnsupportedCommand    Code = 443
	UnsupportedDescriptor Code = 444
	UnsupportedProperty   Code = 445
	UnsupportedParameter  Code = 446
	DescriptorTwice       Code = 448
	UnsupportedValue      Code = 449
	PropertyTwice         Code = 456
	MissingParameter      Code = 457
	MissingInformation    Code = 472
	ConflictingValues     Code = 473
	InvalidSDP            Code = 474
	NotImplemented        Code = 501
	Unavailable           Code = 503
	UnauthorizedSender    Code = 504
	NotRegistered         Code = 505
	TooManyPendings       Code = 506
	InsufficientResources Code = 510
	Busy                  Code = 511
	UnsupportedEvent      Code = 512
	UnsupportedSignal     Code = 513
	UnsupportedMedia      Code = 515
	UnsupportedMode       Code = 517
	ReplyTooLarge         Code = 533
)

// An Error is an error descriptor.
type Error struct {
	Code Code
	Text string
}

// Errorf makes an error descriptor. Its text is cut short, since it may quote a peer.
func Errorf(code Code, format string, args ...any) *Error {
	const longest = 200
	text := fmt.Sprintf(format, args...)
	return &Error{Code: code, Text: text[:min(len(text), longest)]}
}

func (e *Error) Error() string {
	if e.Text == "" {
		return fmt.Sprint("error ", e.Code)
	}
	return fmt.Sprintf("error %d: %.200s", e.Code, Text(e.Text).Text())
}

// A SyntaxError says where [Parse] stopped, and what to answer.
type SyntaxError struct {
	Fault *Error
	// Within has the kind and the id of the transaction, if it got that far.
	Within *Transaction
}

func (e *SyntaxError) Error() string { return e.Fault.Error() }

// Unwrap returns the fault.
func (e *SyntaxError) Unwrap() error { return e.Fault }
