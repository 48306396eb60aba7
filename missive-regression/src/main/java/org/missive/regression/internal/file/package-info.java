/** The model file. Its format is described in docs/model-file.md. */
package org.missive.regression.internal.file;
