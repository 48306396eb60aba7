/** The distributions of responses: what each reads, its parameters, its density and what can be predicted of it. */
package org.missive.regression.internal.family;
