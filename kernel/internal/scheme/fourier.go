package scheme

// These passes are the steps of the polar filter's Fourier transform. Several circles of
// latitude are transformed side by side, and the index i picks a circle here, not a cell along
// one. Package polar arranges the rows.

// Complex is a complex number.
type Complex struct{ Re, Im float64 }

func (a Complex) plus(b Complex) Complex    { return Complex{a.Re + b.Re, a.Im + b.Im} }
func (a Complex) minus(b Complex) Complex   { return Complex{a.Re - b.Re, a.Im - b.Im} }
func (a Complex) plusI(b Complex) Complex   { return Complex{a.Re - b.Im, a.Im + b.Re} } // a + ib
func (a Complex) minusI(b Complex) Complex  { return Complex{a.Re + b.Im, a.Im - b.Re} } // a − ib
func (a Complex) scaled(by float64) Complex { return Complex{by * a.Re, by * a.Im} }
func (a Complex) conjugate() Complex        { return Complex{a.Re, -a.Im} }
func (a Complex) times(b Complex) Complex {
	return Complex{a.Re*b.Re - a.Im*b.Im, a.Re*b.Im + a.Im*b.Re}
}

// ComplexRow is a row of complex numbers.
type ComplexRow struct{ Re, Im *Row }

func (r ComplexRow) get(i int) Complex    { return Complex{r.Re[i], r.Im[i]} }
func (r ComplexRow) set(i int, a Complex) { r.Re[i], r.Im[i] = a.Re, a.Im }

// LargestRadix is the length of the longest transform that has a pass of its own.
const LargestRadix = 5

// Butterfly holds the rows of a discrete Fourier transform of a few values. Each
// result but the first is then multiplied by its twiddle factor.
type Butterfly struct {
	In, Out  [LargestRadix]ComplexRow
	Twiddles [LargestRadix]Complex
}

// setPair stores the results k and radix − k, which are a − ib and a + ib.
func (p *Butterfly) setPair(i, k, radix int, a, b Complex) {
	p.Out[k].set(i, a.minusI(b).times(p.Twiddles[k]))
	p.Out[radix-k].set(i, a.plusI(b).times(p.Twiddles[radix-k]))
}

// sumAndDifference combines two of the inputs.
func (p *Butterfly) sumAndDifference(i, first, second int) (sum, difference Complex) {
	a, b := p.In[first].get(i), p.In[second].get(i)
	return a.plus(b), a.minus(b)
}

// Radix2 is a Butterfly of two values.
type Radix2 struct{ Butterfly }

func (p *Radix2) At(_ *Scheme, i int) {
	sum, difference := p.sumAndDifference(i, 0, 1)
	p.Out[0].set(i, sum)
	p.Out[1].set(i, difference.times(p.Twiddles[1]))
}

// Radix3 is a Butterfly of three values.
type Radix3 struct{ Butterfly }

func (p *Radix3) At(_ *Scheme, i int) {
	const sin120 = 0.86602540378443864676
	first := p.In[0].get(i)
	sum, difference := p.sumAndDifference(i, 1, 2)
	p.Out[0].set(i, first.plus(sum))
	p.setPair(i, 1, 3, first.minus(sum.scaled(0.5)), difference.scaled(sin120))
}

// Radix4 is a Butterfly of four values.
type Radix4 struct{ Butterfly }

func (p *Radix4) At(_ *Scheme, i int) {
	evenSum, evenDifference := p.sumAndDifference(i, 0, 2)
	oddSum, oddDifference := p.sumAndDifference(i, 1, 3)
	p.Out[0].set(i, evenSum.plus(oddSum))
	p.Out[2].set(i, evenSum.minus(oddSum).times(p.Twiddles[2]))
	p.setPair(i, 1, 4, evenDifference, oddDifference)
}

// Radix5 is a Butterfly of five values.
type Radix5 struct{ Butterfly }

func (p *Radix5) At(_ *Scheme, i int) {
	const (
		cos72, sin72   = 0.30901699437494742410, 0.95105651629515357212
		cos144, sin144 = -0.80901699437494742410, 0.58778525229247312917
	)
	first := p.In[0].get(i)
	sum1, difference1 := p.sumAndDifference(i, 1, 4)
	sum2, difference2 := p.sumAndDifference(i, 2, 3)
	p.Out[0].set(i, first.plus(sum1).plus(sum2))
	p.setPair(i, 1, 5, first.plus(sum1.scaled(cos72)).plus(sum2.scaled(cos144)), difference1.scaled(sin72).plus(difference2.scaled(sin144)))
	p.setPair(i, 2, 5, first.plus(sum1.scaled(cos144)).plus(sum2.scaled(cos72)), difference1.scaled(sin144).minus(difference2.scaled(sin72)))
}

// AddRotated adds one term to a transform of any other length.
type AddRotated struct {
	In, Out ComplexRow
	Twiddle Complex
}

func (p *AddRotated) At(_ *Scheme, i int) {
	p.Out.set(i, p.Out.get(i).plus(p.In.get(i).times(p.Twiddle)))
}

// FilterWaves multiplies two wavenumbers of a real circle by the polar filter's gains.
//
// The circle's 2m values have been transformed as m complex ones, with the even cells
// as the real parts. Terms k and m − k of that transform together hold wavenumbers k
// and m − k of the circle. The pass separates them, applies the gains, and joins them again.
type FilterWaves struct {
	In, Out [2]ComplexRow // terms k and m − k
	Twiddle Complex       // exp(−iπk/m)
	// OverSines holds, for each of the two wavenumbers, 1/sin(kΔλ/2) at k − 1, k and k + 1.
	OverSines [2][3]float64
	// Width is the width of each circle's cells, divided by the shortest length that the time step
	// allows for.
	Width *Row
	// These are the weights of the four kinds of polar.Operation. For each circle only one is not
	// zero.
	Once, Twice, RipplesEven, RipplesOdd *Row
}

func (p *FilterWaves) At(_ *Scheme, i int) {
	a, b := p.In[0].get(i), p.In[1].get(i).conjugate()
	// Apart from a factor 2, these are the transforms of the even cells, and i times that of the odd ones.
	even, odd := a.plus(b), a.minus(b).times(p.Twiddle)
	low, high := even.minusI(odd).times(p.gain(i, 0)), even.plusI(odd).times(p.gain(i, 1).conjugate())
	even, odd = low.plus(high), low.minus(high).times(p.Twiddle.conjugate())
	p.Out[0].set(i, even.plusI(odd))
	p.Out[1].set(i, even.minusI(odd).conjugate())
}

// gain is the factor that multiplies one of the two wavenumbers. For Once and Twice it is the
// filter's gain less 1, so the result is the change that the filter makes.
//
// The ripples are filtered in a frame that is fixed in space. With ε the sign of the latitude,
// the velocity in that frame is (u + iεv)·exp(iλ). The factor exp(iλ) shifts the wavenumbers
// by one, which is why the ripples need the gains at k − 1 and k + 1.
func (p *FilterWaves) gain(i, wave int) Complex {
	var kept [3]float64
	for k := range kept {
		kept[k] = smaller(p.Width[i]*p.OverSines[wave][k], 1)
	}
	below, own, above := kept[0], kept[1], kept[2]
	return Complex{
		p.Once[i]*(own-1) + p.Twice[i]*(own*own-1) + p.RipplesEven[i]*(1-(below+above)/2),
		p.RipplesOdd[i] * (below - above) / 2,
	}
}
