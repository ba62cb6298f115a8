package crs

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"strings"
)

// object is any object of PROJJSON, the form in which GeoParquet states a system. A bare string
// stands for its Name, and a bare number for its Value.
type object struct {
	Type, Name, Direction string
	Value                 float64
	ID                    *identifier
	IDs                   []identifier

	Unit, Datum, Ellipsoid, Conversion, Method, Longitude, Radius *object
	Components, Parameters, Axis                                  []*object

	Factor            float64 `json:"conversion_factor"`
	InverseFlattening float64 `json:"inverse_flattening"`
	Source            *object `json:"source_crs"`
	Base              *object `json:"base_crs"`
	Ensemble          *object `json:"datum_ensemble"`
	PrimeMeridian     *object `json:"prime_meridian"`
	SemiMajorAxis     *object `json:"semi_major_axis"`
	SemiMinorAxis     *object `json:"semi_minor_axis"`
	Axes              *object `json:"coordinate_system"`
}

type identifier struct {
	Authority string
	Code      json.RawMessage // a number or a string
}

func (o *object) UnmarshalJSON(data []byte) error {
	type members object
	switch data[0] {
	case '{':
		return json.Unmarshal(data, (*members)(o))
	case '"':
		return json.Unmarshal(data, &o.Name)
	}
	return json.Unmarshal(data, &o.Value)
}

// orEmpty lets a member be missing.
func (o *object) orEmpty() *object { return cmp.Or(o, &object{}) }

// wktOfJSON translates PROJJSON into a code, or else into well-known text. It is empty if it cannot.
func wktOfJSON(text string) string {
	const longest = 1 << 16 // each level of nesting is scanned again
	var o *object
	if len(text) > longest || json.Unmarshal([]byte(text), &o) != nil {
		return ""
	}
	for o = o.orEmpty(); o.Source != nil || len(o.Components) > 0; {
		o = cmp.Or(o.Source, append(o.Components, nil)[0]).orEmpty()
	}
	if id := cmp.Or(o.ID, &append(o.IDs, identifier{})[0]); id.Authority != "" {
		code := plainCode(id.Authority + ":" + strings.Trim(string(id.Code), `"`))
		if _, listed := lookUp(code); listed {
			return code
		}
	}
	switch {
	case o.Conversion != nil && o.Type == "ProjectedCRS":
		conversion := quoted(o.Conversion.Name) + ",METHOD[" + quoted(o.Conversion.Method.orEmpty().Name) + "]"
		for _, p := range o.Conversion.Parameters {
			p = p.orEmpty()
			conversion += fmt.Sprintf(",PARAMETER[%s,%v,%s]", quoted(p.Name), p.Value, p.Unit.unit())
		}
		return fmt.Sprintf("PROJCRS[%s,BASEGEOGCRS[%s],CONVERSION[%s],%s]",
			quoted(o.Name), o.Base.orEmpty().geodetic(), conversion, o.axes("Cartesian"))
	case o.Type == "GeographicCRS":
		return fmt.Sprintf("GEOGCRS[%s,%s]", o.geodetic(), o.axes("ellipsoidal"))
	case o.Type == "EngineeringCRS":
		return fmt.Sprintf("ENGCRS[%s,EDATUM[%s],%s]", quoted(o.Name), quoted(o.Datum.orEmpty().Name), o.axes("Cartesian"))
	}
	return ""
}

func quoted(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// geodetic writes a geographic system's name, datum and prime meridian.
func (o *object) geodetic() string {
	datum := cmp.Or(o.Datum, o.Ensemble).orEmpty()
	ellipsoid, meridian := datum.Ellipsoid.orEmpty(), cmp.Or(datum.PrimeMeridian, &object{Name: "Greenwich"})
	major, flattening := cmp.Or(ellipsoid.SemiMajorAxis, ellipsoid.Radius).orEmpty(), ellipsoid.InverseFlattening
	if minor := ellipsoid.SemiMinorAxis; minor != nil && minor.Value != major.Value {
		flattening = major.Value / (major.Value - minor.Value)
	}
	longitude := meridian.Longitude.orEmpty()
	return fmt.Sprintf("%s,DATUM[%s,ELLIPSOID[%s,%f,%v,%s]],PRIMEM[%s,%v,%s]", quoted(o.Name), quoted(datum.Name),
		quoted(ellipsoid.Name), major.Value, flattening, major.Unit.unit(),
		quoted(meridian.Name), longitude.Value, cmp.Or(longitude.Unit, &object{Name: "degree"}).unit())
}

func (o *object) axes(kind string) string {
	text, axes := "CS["+kind+",2]", o.Axes.orEmpty().Axis
	for _, axis := range axes[:min(2, len(axes))] {
		axis = axis.orEmpty()
		text += fmt.Sprintf(",AXIS[%s,%s,%s]", quoted(axis.Name), axis.Direction, axis.Unit.unit())
	}
	return text
}

// unit writes a unit; nil is the metre.
func (o *object) unit() string {
	switch o = cmp.Or(o, &object{Name: "metre"}); {
	case o.Name == "degree":
		return fmt.Sprintf(`ANGLEUNIT["degree",%v]`, math.Pi/180)
	case o.Type == "AngularUnit":
		return fmt.Sprintf("ANGLEUNIT[%s,%v]", quoted(o.Name), o.Factor)
	case o.Type == "ScaleUnit" || o.Name == "unity":
		return fmt.Sprintf("SCALEUNIT[%s,%v]", quoted(o.Name), cmp.Or(o.Factor, 1))
	}
	return fmt.Sprintf("LENGTHUNIT[%s,%v]", quoted(o.Name), cmp.Or(o.Factor, 1))
}
