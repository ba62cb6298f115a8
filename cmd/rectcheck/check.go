package main

import (
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/rules/script"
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
			text(ownFlags, "cache", "keep results in the folder `DIR`, so that the next run works out only what changed"),
			toggle(ownFlags, "watch", "check again whenever the layout or the rules are saved"),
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
	if c.Bool("watch") {
		if err := vetWatch(c); err != nil {
			return err
		}
	}
	k, err := newChecking(c, t)
	if err != nil {
		return err
	}
	if c.Bool("watch") {
		return k.watch()
	}
	defer k.warm()()
	deck, err := drc.LoadDeck(c.String("rules"))
	if err != nil {
		return err
	}
	defer k.save()
	return k.deliver(k.run(deck))
}

// checking is a check that can be run more than once.
type checking struct {
	*verdict
	set     map[string]string
	checker *drc.Checker
	warned  bool // of a cache that was of no use
}

func newChecking(c *cli.Context, t *terminal) (k *checking, err error) {
	k = &checking{checker: new(drc.Checker)}
	if k.set, err = variables(c); err != nil {
		return nil, err
	}
	switch {
	case !c.IsSet("cache"):
	case c.String("cache") == "":
		return nil, usageError(c.Command, "--cache needs a folder")
	case c.Bool("no-reuse"):
		return nil, usageError(c.Command, "give --cache or --no-reuse, not both")
	default:
		k.checker = drc.OpenChecker(c.String("cache"))
	}
	k.verdict, err = newVerdict(c, t)
	return k, err
}

// warm starts Ruby ahead of the run, if that needs it.
func (k *checking) warm() (stop func()) {
	if rules := k.c.String("rules"); script.IsScript(rules) || strings.EqualFold(rules, script.PDK) {
		return script.Warm()
	}
	return func() {}
}

func (k *checking) run(deck *drc.Deck) (*drc.Result, error) {
	c := k.c
	chosen, err := deck.Select(c.StringSlice("rule")...)
	if err != nil {
		return nil, err
	}
	if err := k.open(c.Args().Slice(), readBy(c, chosen)); err != nil {
		return nil, err
	}
	k.t.begin("checking")
	options := drc.CheckOptions{
		Options: k.options, Rules: c.StringSlice("rule"), IDField: c.String("id-field"), Others: k.files[1:], Set: k.set,
	}
	if c.Bool("verbose") {
		options.Log = k.t
	}
	if !c.IsSet("cache") && !c.Bool("watch") {
		return drc.Check(c.Context, k.files[0], deck, options)
	}
	return k.checker.Check(c.Context, k.files[0], deck, options)
}

// save keeps the cache. What goes wrong with that is said on standard error alone, so that reports stay the same.
func (k *checking) save() {
	if k.c.Err() != nil {
		return
	}
	if err := k.checker.Loaded(); err != nil && !k.warned {
		k.warned = true
		k.t.warn(err.Error())
	}
	if err := k.t.tidily(k.checker.Save); err != nil {
		k.t.warn(err.Error())
	}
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
