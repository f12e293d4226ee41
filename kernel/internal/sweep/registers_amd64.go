package sweep

// freeIdleRegisters empties the sixteen vector registers that only AVX-512 can
// name. The C library's memcpy leaves values in them, each of which holds on to
// one of the physical registers that let the core work ahead. It needs XSAVE,
// which every processor with AVX2 has, and does nothing on one without them.
func freeIdleRegisters()
