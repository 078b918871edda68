package relay

import "math"

const (
	// lobes is how many zero crossings of the sinc count on each side.
	lobes        = 12
	stepsPerLobe = 512
)

// kernel is one side of a sinc under a Hann window.
var kernel = func() (k [lobes*stepsPerLobe + 1]float32) {
	k[0] = 1
	for i := 1; i < len(k); i++ {
		x := math.Pi * float64(i) / stepsPerLobe
		k[i] = float32(math.Sin(x) / x * (1 + math.Cos(x/lobes)) / 2)
	}
	return k
}()

// A resampler changes a stream's rate by band-limited interpolation. It delays
// the stream by 1.5 ms at most.
type resampler struct {
	from, to int
	history  []int16
	// position is that of the next output in history, in units of 1/to samples.
	position int
	out      []int16
}

func (r *resampler) convert(in []int16, from, to uint32) []int16 {
	if from == to {
		return in
	}
	// Going down, the kernel is stretched, so that it also cuts what the lower rate cannot hold.
	stretch := max(float32(from)/float32(to), 1)
	reach := int(lobes*stretch) + 1
	if r.from != int(from) {
		*r = resampler{from: int(from), to: int(to), history: make([]int16, 2*reach), position: reach * int(to)}
	}
	r.history, r.out = append(r.history, in...), r.out[:0]
	for ; r.position/r.to+reach < len(r.history); r.position += r.from {
		centre, fraction := r.position/r.to, float32(r.position%r.to)/float32(r.to)
		var sum float32
		for offset := 1 - reach; offset <= reach; offset++ {
			distance := float32(offset) - fraction
			if step := int(max(distance, -distance)*(stepsPerLobe/stretch) + 0.5); step < len(kernel) {
				sum += kernel[step] * float32(r.history[centre+offset])
			}
		}
		r.out = append(r.out, int16(min(max(sum/stretch, math.MinInt16), math.MaxInt16)))
	}
	spent := len(r.history) - 2*reach
	r.history, r.position = r.history[:copy(r.history, r.history[spent:])], r.position-spent*r.to
	return r.out
}
