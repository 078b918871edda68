package sim

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Obey runs commands, one to a line, until quit or the end of the input, and
// reports which of the two it was. A line that fails is told to say, and makes
// the result an error.
func Obey(ctx context.Context, in io.Reader, say func(string), run func(ctx context.Context, words []string) error) (ended bool, failure error) {
	lines, read := make(chan string), make(chan error, 1)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() { // it ends with the input, which may be a terminal that cannot be interrupted
		scanner := bufio.NewScanner(in)
		for scanner.Scan() {
			select {
			case lines <- scanner.Text():
			case <-ctx.Done():
				return
			}
		}
		read <- scanner.Err()
	}()
	for number := 1; ; number++ {
		select {
		case <-ctx.Done():
			return false, failure
		case err := <-read:
			return true, errors.Join(failure, err)
		case line := <-lines:
			words := strings.Fields(strings.TrimPrefix(line, "\ufeff"))
			if len(words) == 0 || strings.HasPrefix(words[0], "#") {
				continue
			} else if words[0] == "quit" {
				return false, failure
			}
			if err := run(ctx, words); err != nil {
				failure = fmt.Errorf("line %d: %w", number, err)
				say(failure.Error())
			}
		}
	}
}
