/** The reports of general models and of latent-variable models. */
@NullMarked
package org.missive.report.internal.general;

import org.jspecify.annotations.NullMarked;
