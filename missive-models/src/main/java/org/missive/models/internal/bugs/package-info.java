/** Reads the BUGS language, and data as JSON or as an R dump. */
package org.missive.models.internal.bugs;
