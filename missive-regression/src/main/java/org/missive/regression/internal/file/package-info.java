/** The model file. Its format is described in docs/model-file.md. */
@NullMarked
package org.missive.regression.internal.file;

import org.jspecify.annotations.NullMarked;
