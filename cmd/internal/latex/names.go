package latex

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// greekNames lists the letters from α to ω. The final sigma has a place of its own.
const greekNames = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho
	varsigma sigma tau upsilon phi chi psi omega`

// latinLooks holds the capitals from Α to Ω, with "." for those that LaTeX has
// a command for.
const latinLooks = "AB..EZH.IK.MN.O.P..T..X.."

// greek returns the math-mode form of a Greek letter, or "".
func greek(r rune) string {
	if r == 'µ' {
		r = 'μ'
	}
	switch {
	case r == 'ο':
		return "o"
	case r >= 'α' && r <= 'ω':
		return `\` + strings.Fields(greekNames)[r-'α']
	case r < 'Α' || r > 'Ω' || !unicode.IsLetter(r):
		return ""
	case latinLooks[r-'Α'] != '.':
		return `\mathrm{` + latinLooks[r-'Α':][:1] + `}`
	}
	name := strings.Fields(greekNames)[r-'Α']
	return `\` + strings.ToUpper(name[:1]) + name[1:]
}

// letter returns the math-mode form of a name that stands for one letter, such
// as x, λ, beta or Delta, or "".
func letter(name string) string {
	if runes := []rune(name); len(runes) == 1 {
		if runes[0] <= unicode.MaxASCII && unicode.IsLetter(runes[0]) {
			return name
		}
		return greek(runes[0])
	}
	i := slices.Index(strings.Fields(greekNames), strings.ToLower(name))
	switch {
	case i < 0 || name[1:] != strings.ToLower(name[1:]):
		return ""
	case unicode.IsLower(rune(name[0])):
		return greek('α' + rune(i))
	case latinLooks[i] == '.':
		return greek('Α' + rune(i))
	}
	return ""
}

// symbol returns a name with its subscripts, which may be "". A tag on a single
// letter, as in x1 or T_max, becomes a subscript if that place is free.
func symbol(name, subscripts string) string {
	base, tag, cut := strings.Cut(name, "_")
	if !cut {
		base = strings.TrimRight(name, "0123456789")
		tag = name[len(base):]
	}
	text := letter(name)
	switch {
	case text != "":
	case subscripts == "" && tag != "" && letter(base) != "":
		return letter(base) + `_{\text{` + escape(tag) + `}}`
	case strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }):
		text = `\textit{` + escape(name) + `}`
	default:
		text = `\mathit{` + escape(name) + `}`
	}
	if subscripts != "" {
		text += "_{" + subscripts + "}"
	}
	return text
}

func operatorName(name string) string {
	if text := letter(name); text != "" {
		return text
	}
	return `\mathop{\text{` + escape(name) + `}}\nolimits`
}

func number(x float64) string {
	text := strconv.FormatFloat(x, 'g', -1, 64)
	mantissa, exponent, scientific := strings.Cut(text, "e")
	if !scientific {
		return strings.NewReplacer("+Inf", `\infty`, "Inf", `\infty`).Replace(text)
	}
	power, _ := strconv.Atoi(exponent) // FormatFloat wrote it
	if plain := strconv.FormatFloat(x, 'f', -1, 64); len(plain) <= len(mantissa)+4 {
		return plain
	}
	return strings.TrimPrefix(fmt.Sprintf(`%s \times 10^{%d}`, mantissa, power), `1 \times `)
}

// escape makes text safe to typeset, whatever it holds.
func escape(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case strings.ContainsRune(`#$%&_{}`, r):
			out.WriteString(`\` + string(r))
		case r == '\\':
			out.WriteString(`\textbackslash{}`)
		case r == '~':
			out.WriteString(`\textasciitilde{}`)
		case r == '^':
			out.WriteString(`\textasciicircum{}`)
		case !unicode.IsGraphic(r) || unicode.IsSpace(r):
			out.WriteByte(' ')
		case greek(r) != "":
			out.WriteString(`\ensuremath{` + greek(r) + `}`)
		case r <= 'ž' && !strings.ContainsRune("ĦħĸĿŀŉŦŧ", r), strings.ContainsRune("–—‘’“”…€", r):
			out.WriteRune(r)
		default: // pdfLaTeX has no font for it
			fmt.Fprintf(&out, `\glyph{%c}{%04X}`, r, r)
		}
	}
	return out.String()
}
