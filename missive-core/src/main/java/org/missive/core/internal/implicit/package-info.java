/** Semi-implicit variational inference. */
package org.missive.core.internal.implicit;
