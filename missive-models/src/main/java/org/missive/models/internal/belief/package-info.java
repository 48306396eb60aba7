/** The nodes of a general model. Each holds the beliefs about a whole plate of entries, in arrays. */
package org.missive.models.internal.belief;
