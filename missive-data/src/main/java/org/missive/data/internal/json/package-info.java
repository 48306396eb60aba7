/** JSON as a small tree, read and written by Jackson's streaming layer, which starts fast. */
@NullMarked
package org.missive.data.internal.json;

import org.jspecify.annotations.NullMarked;
