/** Tables of named columns, read from files or made from arrays. */
@NullMarked
package org.missive.data;

import org.jspecify.annotations.NullMarked;
