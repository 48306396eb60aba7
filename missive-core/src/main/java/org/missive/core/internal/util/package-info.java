/** Threads and wording shared by all modules. */
package org.missive.core.internal.util;
