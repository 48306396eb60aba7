/** Semi-implicit variational inference. */
@NullMarked
package org.missive.core.internal.implicit;

import org.jspecify.annotations.NullMarked;
