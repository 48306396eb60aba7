/** Threads and wording shared by all modules. */
@NullMarked
package org.missive.core.internal.util;

import org.jspecify.annotations.NullMarked;
