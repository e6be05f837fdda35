package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A module is code or fonts from elsewhere that the program holds.
type module struct {
	name     string // with its version
	files    fs.FS
	packages []string // the folders that are linked, from its root
}

// credits are the sentences that a licence asks for beyond its own text.
var credits = map[string]string{
	"github.com/golang/freetype": "Portions of this software are copyright The FreeType Project (www.freetype.org). " +
		"They are used under the FreeType License.",
}

// notices returns the licences of Go itself and of each module that a package links. Fonts are modules too.
func (t target) notices(pkg string) ([]byte, error) {
	env, err := t.goCommand("env", "GOVERSION", "GOROOT")
	if err != nil {
		return nil, err
	}
	goVersion, goRoot, _ := strings.Cut(strings.TrimSpace(string(env)), "\n")
	listing, err := t.goCommand("list", "-deps", "-f",
		`{{with .Module}}{{if not .Main}}{{.Path}}{{"\t"}}{{.Version}}{{"\t"}}{{.Dir}}{{"\t"}}{{$.ImportPath}}{{end}}{{end}}`, pkg)
	if err != nil {
		return nil, err
	}
	linked := make(map[string]*module)
	for line := range strings.Lines(string(listing)) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		if len(fields) != 4 {
			continue
		}
		modulePath, moduleVersion, dir, importPath := fields[0], fields[1], fields[2], fields[3]
		if linked[modulePath] == nil {
			linked[modulePath] = &module{name: modulePath + " " + moduleVersion, files: os.DirFS(dir)}
		}
		linked[modulePath].packages = append(linked[modulePath].packages, path.Clean("."+strings.TrimPrefix(importPath, modulePath)))
	}
	text := bytes.NewBufferString("The program report holds the following software and fonts, under these licences.\n")
	standard := module{name: "The Go standard library and runtime, " + goVersion, files: os.DirFS(goRoot), packages: []string{"."}}
	if err := standard.writeLicences(text, ""); err != nil {
		return nil, err
	}
	for _, modulePath := range slices.Sorted(maps.Keys(linked)) {
		if err := linked[modulePath].writeLicences(text, credits[modulePath]); err != nil {
			return nil, err
		}
	}
	return text.Bytes(), nil
}

func (m module) writeLicences(text *bytes.Buffer, credit string) error {
	names, err := m.licenceFiles()
	if err != nil {
		return err
	}
	if len(names) == 0 {
		return fmt.Errorf("%s has no licence file, so it cannot be released", m.name)
	}
	rule := strings.Repeat("=", 100)
	fmt.Fprintf(text, "\n%s\n%s\n%s\n", rule, m.name, rule)
	if credit != "" {
		fmt.Fprintf(text, "\n%s\n", credit)
	}
	for _, name := range names {
		licence, err := fs.ReadFile(m.files, name)
		if err != nil {
			return err
		}
		fmt.Fprintf(text, "\n--- %s ---\n\n%s\n", name, bytes.TrimSpace(licence))
	}
	return nil
}

var licenceName = regexp.MustCompile(`(?i)^(third.party.)?((un)?licen[cs]es?|copying|notice|patents)\b`)

// licenceFiles looks in each linked package's folder and in those above it, since a module may hold code under
// several licences.
func (m module) licenceFiles() ([]string, error) {
	folders := map[string]bool{".": true}
	for _, folder := range m.packages {
		for ; folder != "."; folder = path.Dir(folder) {
			folders[folder] = true
		}
	}
	var names []string
	for _, folder := range slices.Sorted(maps.Keys(folders)) {
		entries, err := fs.ReadDir(m.files, folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if !licenceName.MatchString(entry.Name()) {
				continue
			}
			err := fs.WalkDir(m.files, path.Join(folder, entry.Name()), func(name string, entry fs.DirEntry, err error) error {
				if err == nil && !entry.IsDir() && !strings.HasSuffix(name, ".go") {
					names = append(names, name)
				}
				return err
			})
			if err != nil {
				return nil, err
			}
		}
	}
	return names, nil
}
