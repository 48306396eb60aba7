/** Parquet files. Nothing here is loaded unless one is read. */
@NullMarked
package org.missive.data.internal.parquet;

import org.jspecify.annotations.NullMarked;
