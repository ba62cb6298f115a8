package main

import (
	"fmt"
	"os"
	"runtime"
	"strings"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
)

const (
	pageName   = "performance-papers.md"
	plotFolder = "plots"
	marker     = "<!-- bench/run papers writes all that follows. -->\n"
)

// page is the part of the docs that this command writes.
type page struct {
	claims, missed []string
	body           strings.Builder
	plots          []figure
}

func tableRow(cells ...any) string {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		if number, ok := cell.(float64); !ok {
			texts[i] = fmt.Sprint(cell)
		} else if number != 0 {
			texts[i] = measure.Number(number)
		}
	}
	return "| " + strings.Join(texts, " | ") + " |\n"
}

func tableHeader(cells ...any) string {
	return "\n" + tableRow(cells...) + strings.Repeat("|---", len(cells)) + "|\n"
}

func (p *page) header(cells ...any) { p.body.WriteString(tableHeader(cells...)) }

func (p *page) row(cells ...any) { p.body.WriteString(tableRow(cells...)) }

func (p *page) section(title, setting string) {
	fmt.Fprintf(&p.body, "\n## %s\n\n%s\n", title, setting)
}

func (p *page) claim(source, claim, ours string, holds bool) {
	verdict := "**no**"
	if holds {
		verdict = "yes"
	}
	p.claims = append(p.claims, tableRow(source, claim, ours, verdict))
}

// target is a claim of the project's own, which fails the run if it does not hold.
func (p *page) target(claim, ours string, holds bool) {
	if p.claim("rectcheck", claim, ours, holds); !holds {
		p.missed = append(p.missed, claim)
	}
}

func (p *page) plot(name string, panels ...panel) {
	f := figure{"range-" + name + ".svg", panels}
	p.plots = append(p.plots, f)
	fmt.Fprintf(&p.body, "\n![Time and visits against %s](%s/%s)\n", panels[0].x, plotFolder, f.file)
}

func (p *page) markdown() string {
	return fmt.Sprintf("\nOne core of %s, %s.\n", processor(), runtime.Version()) +
		tableHeader("Source", "Claim", "Measured here", "Holds") + strings.Join(p.claims, "") + p.body.String()
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	for line := range strings.Lines(string(info)) {
		if key, name, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(name)
		}
	}
	return runtime.GOARCH
}

func (p *page) save() error {
	path := measure.Root("docs", pageName)
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	kept, _, found := strings.Cut(string(old), marker)
	if !found {
		return fmt.Errorf("%s lacks the line %q", path, marker)
	}
	if err := os.MkdirAll(measure.Root("docs", plotFolder), 0o777); err != nil {
		return err
	}
	for _, f := range p.plots {
		if err := f.save(measure.Root("docs", plotFolder, f.file)); err != nil {
			return err
		}
	}
	return os.WriteFile(path, []byte(kept+marker+p.markdown()), 0o666)
}
