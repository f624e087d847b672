package mip

// Numbers lists all that the Costs have learnt, to be saved or restored.
func (c *Costs) Numbers() []*float64 {
	numbers := []*float64{&c.all.sum, &c.all.count}
	for v := range c.rises {
		for _, m := range [...]*mean{&c.rises[v][Down], &c.rises[v][Up], &c.closures[v][Down], &c.closures[v][Up]} {
			numbers = append(numbers, &m.sum, &m.count)
		}
	}
	return numbers
}
