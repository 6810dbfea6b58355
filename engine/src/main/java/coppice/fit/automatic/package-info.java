/**
 * The automatic mode, which turns the parameters that a user has left open into a {@link
 * coppice.fit.automatic.Plan}. {@link coppice.fit.automatic.Planner} is the way in. Internal.
 */
package coppice.fit.automatic;
