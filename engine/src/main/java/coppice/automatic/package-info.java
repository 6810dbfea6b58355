/**
 * The automatic mode, which turns the parameters that a user has left open into a {@link
 * coppice.automatic.Plan}. {@link coppice.automatic.Planner} is the way in. Internal.
 */
package coppice.automatic;
