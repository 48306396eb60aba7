/** Parquet files. Nothing here is loaded unless one is read. */
package org.missive.data.internal.parquet;
