!> Lift as a prescribed sine at the Strouhal frequency (Kim et al., ISOPE 2025).
module hdx_harmonic
   use hdx_flow, only: flow_t
   use hdx_forces, only: forces_t
   use hdx_lift, only: lift_t, add_lift, incident_flow
   use hdx_math, only: wp, fractional, sin_turns
   use hdx_strips, only: strips_t
   use hdx_workspace, only: workspace_t
   implicit none (type, external)
   private
   public :: harmonic_t, harmonic_states, time_ahead, wind_phase

   !> The state is each node's phase in turns, half a step ahead: adding the other half at the new velocity gives
   !> the trapezoidal rule.
   integer, parameter :: harmonic_states = 1

   type, extends(lift_t) :: harmonic_t
      logical :: instant = .false.
   contains
      procedure :: evaluate
      procedure :: advance
   end type harmonic_t

contains

   pure subroutine evaluate(self, strips, flow, started, state, forces)
      class(harmonic_t), intent(in) :: self
      type(strips_t), intent(in) :: strips
      type(flow_t), intent(in) :: flow
      logical, intent(in) :: started
      real(wp), intent(in), contiguous :: state(:)
      type(forces_t), intent(inout) :: forces

      call incident_flow(self, strips, flow, forces%work)
      associate (work => forces%work, n => size(state))
         work%lift(:n) = state + time_ahead(self, strips, flow, started)*self%strouhal*work%passage(:n)
         call sin_turns(n, work%lift(:n))
         work%in_line(:n) = 2.0_wp*work%lift(:n)**2 - 1.0_wp
      end associate
      call add_lift(self, strips, forces)
   end subroutine evaluate

   !> How long the phase runs on from its state, at the present frequency.
   pure real(wp) function time_ahead(self, strips, flow, started)
      class(harmonic_t), intent(in) :: self
      type(strips_t), intent(in) :: strips
      type(flow_t), intent(in) :: flow
      logical, intent(in) :: started

      time_ahead = merge(0.5_wp*strips%environment%time_step, 0.0_wp, started)
      if (self%instant) time_ahead = flow%time
   end function time_ahead

   pure subroutine advance(self, strips, flow, started, state, work)
      class(harmonic_t), intent(in) :: self
      type(strips_t), intent(in) :: strips
      type(flow_t), intent(in) :: flow
      logical, intent(in) :: started
      real(wp), intent(inout), contiguous :: state(:)
      type(workspace_t), intent(inout) :: work

      call wind_phase(self, strips, flow, started, state, work)
      call fractional(size(state), state)
   end subroutine advance

   !> One step of the phase, whole turns included.
   pure subroutine wind_phase(self, strips, flow, started, state, work)
      class(harmonic_t), intent(in) :: self
      type(strips_t), intent(in) :: strips
      type(flow_t), intent(in) :: flow
      logical, intent(in) :: started
      real(wp), intent(inout), contiguous :: state(:)
      type(workspace_t), intent(inout) :: work
      real(wp) :: elapsed

      if (self%instant) return
      elapsed = merge(1.0_wp, 0.5_wp, started)*strips%environment%time_step
      call incident_flow(self, strips, flow, work)
      state = state + elapsed*self%strouhal*work%passage(:size(state))
   end subroutine wind_phase

end module hdx_harmonic
