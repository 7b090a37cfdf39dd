!> Lift from a van der Pol wake oscillator that the member's acceleration drives, after Facchinetti, de Langre and
!> Biolley. docs/theory.md gives its equation. It is solved in a form that needs no acceleration and rests in slack water:
!> q' = Omega r + (Coupling/D) y', and r' = -Omega q - Epsilon (q^2 - 1) q'.
module hdx_wake
   use hdx_flow, only: flow_t
   use hdx_forces, only: forces_t
   use hdx_lift, only: lift_t, add_lift, cross_flow_velocity, incident_flow
   use hdx_load_model, only: extrapolated
   use hdx_math, only: wp, pi
   use hdx_strips, only: strips_t
   use hdx_workspace, only: workspace_t
   implicit none (type, external)
   private
   public :: wake_t, wake_states

   !> The state of a node: the wake variable q, its companion r, and the last angular frequency and forcing.
   integer, parameter :: q = 1, r = 2, last_frequency = 3, last_forcing = 4, wake_states = 4

   type, extends(lift_t) :: wake_t
      real(wp) :: growth = 0.0_wp, coupling = 0.0_wp
   contains
      procedure :: evaluate
      procedure :: advance
   end type wake_t

contains

   pure subroutine evaluate(self, strips, flow, started, state, forces)
      class(wake_t), intent(in) :: self
      type(strips_t), intent(in) :: strips
      type(flow_t), intent(in) :: flow
      logical, intent(in) :: started
      real(wp), intent(in), contiguous :: state(:)
      type(forces_t), intent(inout) :: forces

      call incident_flow(self, strips, flow, forces%work)
      associate (work => forces%work, n => size(self%diameter))
         associate (wake => state(:n), companion => state(n + 1:2*n))
            work%lift(:n) = 0.5_wp*wake
            work%in_line(:n) = -1.0_wp
            if (started) work%in_line(:n) = (wake**2 - companion**2)/(wake**2 + companion**2 + 1.0e-30_wp)
         end associate
      end associate
      call add_lift(self, strips, forces)
   end subroutine evaluate

   pure subroutine advance(self, strips, flow, started, state, work)
      class(wake_t), intent(in) :: self
      type(strips_t), intent(in) :: strips
      type(flow_t), intent(in) :: flow
      logical, intent(in) :: started
      real(wp), intent(inout), contiguous :: state(:)
      type(workspace_t), intent(inout) :: work

      call incident_flow(self, strips, flow, work)
      call cross_flow_velocity(self, strips, flow, work)
      associate (n => size(self%diameter))
         call step(n, 0.5_wp*strips%environment%time_step, self%growth, started, 2.0_wp*pi*self%strouhal, work%passage, &
                   self%coupling, self%inverse_diameter, work%cross_velocity, state)
      end associate
   end subroutine advance

   !> The implicit midpoint rule, with the damping taken at a predicted q. It starts on the limit cycle, at zero lift.
   pure subroutine step(n, half, growth, started, turns, passage, coupling, inverse_diameter, velocity, state)
      integer, intent(in) :: n
      real(wp), intent(in) :: half, growth, turns, passage(n), coupling, inverse_diameter(n), velocity(n)
      logical, intent(in) :: started
      real(wp), intent(inout) :: state(n, wake_states)
      real(wp) :: omega, drive, damping, middle
      integer :: i

      if (.not. started) then
         state(:, r) = 2.0_wp
         state(:, last_frequency) = turns*passage
         state(:, last_forcing) = coupling*inverse_diameter*velocity
      end if
      do i = 1, n
         omega = max(0.0_wp, extrapolated(turns*passage(i), state(i, last_frequency)))
         drive = extrapolated(coupling*inverse_diameter(i)*velocity(i), state(i, last_forcing))
         damping = growth*((state(i, q) + half*(omega*state(i, r) + drive))**2 - 1.0_wp)
         middle = (state(i, r) - half*(omega*(state(i, q) + half*drive) + damping*drive)) &
                  /(1.0_wp + half*omega*(damping + half*omega))
         state(i, q) = state(i, q) + 2.0_wp*half*(omega*middle + drive)
         state(i, r) = 2.0_wp*middle - state(i, r)
      end do
      state(:, last_frequency) = turns*passage
      state(:, last_forcing) = coupling*inverse_diameter*velocity
   end subroutine step

end module hdx_wake
