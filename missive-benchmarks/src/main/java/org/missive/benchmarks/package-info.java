/** Benchmarks and simulation studies, each run by {@code ./benchmark NAME}. */
@NullMarked
package org.missive.benchmarks;

import org.jspecify.annotations.NullMarked;
