/** The reports of general models and of latent-variable models. */
package org.missive.report.internal.general;
