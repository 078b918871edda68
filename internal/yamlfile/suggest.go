package yamlfile

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Suggest words the likely fix for a name that is not among the known ones.
func Suggest(wrong string, known iter.Seq[string]) string {
	const longestList, longestSearch, longestName = 24, 1000, 256
	var names []string
	for name := range known {
		if names = append(names, name); len(names) > longestSearch {
			return "check the spelling"
		}
	}
	slices.Sort(names)
	best, nearest := "", max(len(wrong)/3, 2)+1
	for _, name := range names {
		if len(wrong) > longestName {
			break
		}
		if distance := levenshtein.ComputeDistance(strings.ToLower(wrong), strings.ToLower(name)); distance < min(nearest, len(name)) {
			best, nearest = name, distance
		}
	}
	switch {
	case strings.ContainsRune(wrong, '\u00a0'):
		return "it has a no-break space; type a plain one"
	case best != "":
		return fmt.Sprintf("did you mean %q?", best)
	case len(names) == 0:
		return "none is defined yet"
	case len(names) <= longestList:
		return "use one of " + strings.Join(names, ", ")
	default:
		return "check the spelling"
	}
}

// OneOf checks a word against the words that are allowed.
func OneOf(word string, allowed ...string) error {
	if slices.Contains(allowed, word) {
		return nil
	}
	return fmt.Errorf("%q is not known; %s", word, Suggest(word, slices.Values(allowed)))
}
