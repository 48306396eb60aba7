/** The commands for BUGS models and latent-variable models. */
package org.missive.cli.internal.general;
