// Gen writes the typed messages for the grammar files of package dict: AVP
// keys, results, enumerations and groups into package avp, and the commands
// of each application into the package of its name.
//
// Its one argument is the folder of package diameter. With -check it writes
// nothing, and fails if a file is out of date.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"go/format"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/tollgate/tollgate/diameter"
	"github.com/tollgate/tollgate/diameter/dict"
)

const codecPath = "github.com/tollgate/tollgate/diameter"

func main() {
	check := flag.Bool("check", false, "compare instead of writing")
	if flag.Parse(); flag.NArg() != 1 {
		log.Fatal("usage: gen [-check] FOLDER")
	}
	for _, f := range generate(dict.Standard()) {
		if err := f.save(flag.Arg(0), *check); err != nil {
			log.Fatal(err)
		}
	}
}

func generate(d *diameter.Dictionary) []*file {
	keys, results := &file{pkg: "avp", name: "keys"}, &file{pkg: "avp", name: "results"}
	enums, groups := &file{pkg: "avp", name: "enums"}, &file{pkg: "avp", name: "groups"}
	files := []*file{keys, results, enums, groups}

	keys.line("// The keys of the AVPs: the vendor in the upper half and the code in the lower.\nconst (")
	for _, def := range d.AVPs() {
		keys.line("Key%s diameter.Key = %s", goName(def.Name), halves(def.Key.Vendor(), def.Key.Code()))
		if def.Type == diameter.TypeEnumerated {
			enums.enumeration(def)
		}
		if len(def.Members) > 0 {
			groups.group(def)
		}
	}
	keys.line(")")

	results.line("// The results: the vendor, if any, in the upper half and the code in the lower.\nconst (")
	for _, r := range d.Results() {
		results.line("Result%s diameter.Result = %s", goConstant(d.ResultName(r)), halves(r.Vendor(), r.Code()))
	}
	results.line(")")

	for _, def := range d.Commands() {
		pkg := d.ApplicationName(def.Header.Application)
		if files[len(files)-1].pkg != pkg {
			files = append(files, &file{pkg: pkg, name: "messages"})
			files[len(files)-1].line("// Application is the id of the application.\nconst Application diameter.ApplicationID = %d\n", def.Header.Application)
		}
		files[len(files)-1].command(def)
	}
	return files
}

func halves(vendor diameter.VendorID, code uint32) string {
	if vendor == 0 {
		return fmt.Sprint(code)
	}
	return fmt.Sprintf("%d<<32 | %d", vendor, code)
}

type file struct {
	pkg, name string
	body      bytes.Buffer
}

func (f *file) line(format string, args ...any) { fmt.Fprintf(&f.body, format+"\n", args...) }

// qualify names something of package avp from this file.
func (f *file) qualify(name string) string {
	if f.pkg == "avp" {
		return name
	}
	return "avp." + name
}

func (f *file) save(root string, check bool) error {
	var out bytes.Buffer
	fmt.Fprintf(&out, "// Code generated from the grammar files in diameter/dict. DO NOT EDIT.\n\npackage %s\n\nimport (\n", f.pkg)
	for _, path := range []string{"net/netip", "slices", "strconv", "time", "", codecPath, codecPath + "/avp"} {
		if path == "" {
			out.WriteString("\n")
		} else if regexp.MustCompile(`\b` + filepath.Base(path) + `\.[A-Z]`).Match(f.body.Bytes()) {
			fmt.Fprintf(&out, "%q\n", path)
		}
	}
	fmt.Fprintf(&out, ")\n\n%s", &f.body)
	source, err := format.Source(out.Bytes())
	if err != nil {
		return fmt.Errorf("%s/%s: %w", f.pkg, f.name, err)
	}
	path := filepath.Join(root, f.pkg, f.name+"_gen.go")
	if !check {
		return os.WriteFile(path, source, 0o644)
	}
	if saved, _ := os.ReadFile(path); !bytes.Equal(saved, source) {
		return fmt.Errorf("%s is out of date; run go generate ./diameter/dict", path)
	}
	return nil
}

// goName turns an AVP's name into Go's style: Session-Id into SessionID.
func goName(name string) string {
	words := strings.Split(name, "-")
	for i, word := range words {
		if word == "Id" {
			words[i] = "ID"
		}
	}
	return strings.Replace(strings.Join(words, ""), "3GPP", "TGPP", 1)
}

var initialisms = []string{"AF", "AS", "AVP", "AVPS", "CAN", "DOCSIS", "EPS", "FBA", "NW", "PCC", "PCEF", "UE", "GPRS", "ID", "IMSI", "IP", "IPv4", "IPv6", "IPv4v6", "MBMS", "PLMN", "PPP", "2G", "3G", "NAI", "RACS", "RAT", "SGSN", "URL", "PCSCF", "RTCP", "SIP", "TLS", "URI", "XDSL", "3GPP"}

// goConstant turns a value's name into Go's style: SIP_URI into SIPURI.
func goConstant(name string) string {
	var b strings.Builder
	for _, word := range strings.FieldsFunc(name, func(r rune) bool { return r == '_' || r == '-' }) {
		switch {
		case word == "QOS":
			b.WriteString("QoS")
		case slices.Contains(initialisms, word):
			b.WriteString(word)
		default:
			b.WriteString(word[:1] + strings.ToLower(word[1:]))
		}
	}
	return b.String()
}
