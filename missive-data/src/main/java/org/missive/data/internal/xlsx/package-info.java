/** Excel workbooks. Nothing here is loaded unless one is read. */
@NullMarked
package org.missive.data.internal.xlsx;

import org.jspecify.annotations.NullMarked;
