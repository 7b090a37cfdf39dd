!> `harmonic` on a tower. Taper and shear wind its phase up along the height, soon by more than a turn from node to node.
!> So each node takes the mean of the sine over its elements, by Filon's rule, and the sum stays the true integral.
module hdx_tower_harmonic
   use hdx_flow, only: flow_t
   use hdx_forces, only: forces_t
   use hdx_harmonic, only: harmonic_t, time_ahead, wind_phase
   use hdx_lift, only: add_lift, incident_flow
   use hdx_math, only: wp, pi, sin_turns
   use hdx_strips, only: strips_t
   use hdx_workspace, only: workspace_t
   implicit none (type, external)
   private
   public :: tower_harmonic_t

   !> Its phases keep their whole turns.
   type, extends(harmonic_t) :: tower_harmonic_t
   contains
      procedure :: evaluate
      procedure :: advance
   end type tower_harmonic_t

contains

   pure subroutine evaluate(self, strips, flow, started, state, forces)
      class(tower_harmonic_t), intent(in) :: self
      type(strips_t), intent(in) :: strips
      type(flow_t), intent(in) :: flow
      logical, intent(in) :: started
      real(wp), intent(in), contiguous :: state(:)
      type(forces_t), intent(inout) :: forces

      call incident_flow(self, strips, flow, forces%work)
      associate (work => forces%work, turns => forces%work%gain, n => size(state))
         turns(:n) = state + time_ahead(self, strips, flow, started)*self%strouhal*work%passage(:n)
         call mean_sines(n, turns, work%sine, work%cosine, work%lift)
         work%in_line(:n) = 0.0_wp
         turns(:n) = 2.0_wp*turns(:n) - 0.25_wp
         if (self%in_line_amplitude > 0.0_wp) call mean_sines(n, turns, work%sine, work%cosine, work%in_line)
      end associate
      call add_lift(self, strips, forces)
   end subroutine evaluate

   !> The sine of a phase that is linear between even nodes, weighted by each node's hat function.
   pure subroutine mean_sines(n, turns, sine, cosine, mean)
      integer, intent(in) :: n
      real(wp), intent(in) :: turns(n)
      real(wp), intent(out) :: sine(n), cosine(n), mean(n)
      real(wp) :: angle, slope
      integer :: i

      sine = turns
      cosine = turns + 0.25_wp
      call sin_turns(n, sine)
      call sin_turns(n, cosine)
      mean(1) = 0.0_wp
      do i = 1, n - 1
         angle = 2.0_wp*pi*(turns(i + 1) - turns(i))
         if (abs(angle) < 0.01_wp) then
            mean(i) = mean(i) + (2.0_wp*sine(i) + sine(i + 1))/6.0_wp
            mean(i + 1) = (sine(i) + 2.0_wp*sine(i + 1))/6.0_wp
         else
            slope = (sine(i + 1) - sine(i))/angle
            mean(i) = mean(i) + (cosine(i) - slope)/angle
            mean(i + 1) = (slope - cosine(i + 1))/angle
         end if
      end do
      mean(1) = 2.0_wp*mean(1)
      mean(n) = 2.0_wp*mean(n)
   end subroutine mean_sines

   pure subroutine advance(self, strips, flow, started, state, work)
      class(tower_harmonic_t), intent(in) :: self
      type(strips_t), intent(in) :: strips
      type(flow_t), intent(in) :: flow
      logical, intent(in) :: started
      real(wp), intent(inout), contiguous :: state(:)
      type(workspace_t), intent(inout) :: work

      call wind_phase(self, strips, flow, started, state, work)
   end subroutine advance

end module hdx_tower_harmonic
