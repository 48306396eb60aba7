/** The commands for BUGS models and latent-variable models. */
@NullMarked
package org.missive.cli.internal.general;

import org.jspecify.annotations.NullMarked;
