package main

import (
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
)

func checkCommand(t *terminal) *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "check a file against a deck of design rules",
		ArgsUsage: "FILE [MAP...]",
		Description: `Examples:
  rectcheck check chip.gds --rules sky130
  rectcheck check chip.gds --rules sky130A_mr.drc --set feol=true --set beol=true --set offgrid=true
  rectcheck check chip.oas --rules mine.toml --rule m1.2 --output report.html --output markers.lyrdb
  rectcheck check chip.gds --rules sky130 --baseline accepted.json
  rectcheck check parcels.gpkg buildings.geojson --rules city.toml --output faults.gpkg`,
		Flags: slices.Concat([]cli.Flag{
			text(ownFlags, "rules", "the `DECK`: "+deckChoices()),
			texts(ownFlags, "set", "give a script the variable `NAME=VALUE`; repeatable"),
			toggle(ownFlags, "verbose", "show a script's log on standard error"),
			texts(ownFlags, "rule", "run only the rule with this `ID`; repeatable"),
			idFieldFlag(), countFlag(),
		}, topFlags(), verdictFlags(), readingFlags(), runFlags()),
		Action: func(c *cli.Context) error { return check(c, t) },
	}
}

func check(c *cli.Context, t *terminal) error {
	if err := wantFiles(c, 1, math.MaxInt); err != nil {
		return err
	}
	if !c.IsSet("rules") {
		return usageError(c.Command, "check needs --rules: %s", deckChoices())
	}
	set, err := variables(c)
	if err != nil {
		return err
	}
	v, err := newVerdict(c, t)
	if err != nil {
		return err
	}
	deck, err := drc.LoadDeck(c.String("rules"))
	if err != nil {
		return err
	}
	chosen, err := deck.Select(c.StringSlice("rule")...)
	if err != nil {
		return err
	}
	if err := v.open(c.Args().Slice(), readBy(c, chosen)); err != nil {
		return err
	}
	t.begin("checking")
	options := drc.CheckOptions{
		Options: v.options, Rules: c.StringSlice("rule"), IDField: c.String("id-field"), Others: v.files[1:], Set: set,
	}
	if c.Bool("verbose") {
		options.Log = t
	}
	return v.deliver(drc.Check(c.Context, v.files[0], deck, options))
}

func deckChoices() string {
	return "a KLayout script, pdk for that of $PDK, a TOML file, or one of " + strings.Join(drc.BuiltinDecks(), ", ")
}

func variables(c *cli.Context) (map[string]string, error) {
	set := map[string]string{}
	for _, setting := range c.StringSlice("set") {
		name, value, given := strings.Cut(setting, "=")
		name = strings.TrimPrefix(strings.TrimSpace(name), "$")
		if !given {
			return nil, usageError(c.Command, "--set takes NAME=VALUE, not %q", setting)
		}
		if earlier, twice := set[name]; twice && earlier != value {
			return nil, usageError(c.Command, "--set gives %s two values", name)
		}
		set[name] = value
	}
	return set, nil
}
