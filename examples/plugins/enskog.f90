! A transport law: Enskog's theory of a dense gas of hard spheres. They have van der Waals's
! covolume b = 1/(3 rho_c). With Y = b rho g, where g is the contact value of Carnahan and Starling:
!
!     mu = mu_0 (1 + 0.8 Y + 0.7614 Y^2)/g             mu_0 = (5/16) m sqrt(R T/pi)/sigma^2
!     kappa = (15/4) R mu_0 (1 + 1.2 Y + 0.7574 Y^2)/g
!
!     gfortran -O2 -shared -fPIC enskog.f90 -o enskog.so
!     ecflux-verify --transport ./enskog.so
module enskog
    use, intrinsic :: iso_c_binding
    implicit none

    ! The constants and structs of ecflux_plugin.h.
    integer(c_int), parameter :: plugin_version = 1

    type, bind(c) :: ecf_plugin_fluid
        real(c_double) :: gas_constant
        real(c_double) :: critical_temperature, critical_pressure, critical_density, acentric_factor
        real(c_double) :: max_density
    end type

    type, bind(c) :: ecf_plugin_points
        integer(c_size_t) :: n
        type(c_ptr) :: rho, T, fluid, gas
        type(c_funptr) :: evaluate
    end type

contains

    integer(c_int) function ecf_plugin_version() bind(c)
        ecf_plugin_version = plugin_version
    end function

    ! Threads call this at once. `recursive` keeps its local variables on the stack.
    recursive subroutine ecf_plugin_transport(points, viscosity, conductivity) bind(c)
        type(ecf_plugin_points), intent(in) :: points
        real(c_double), intent(out) :: viscosity(points%n), conductivity(points%n)
        real(c_double), parameter :: boltzmann = 1.380649d-23, pi = acos(-1d0)
        type(ecf_plugin_fluid), pointer :: fluid
        real(c_double), pointer :: rho(:), T(:)
        real(c_double) :: R, b, mass, sigma, packing, g, Y, dilute
        integer(c_size_t) :: i

        call c_f_pointer(points%fluid, fluid)
        call c_f_pointer(points%rho, rho, [points%n])
        call c_f_pointer(points%T, T, [points%n])

        R = fluid%gas_constant
        b = 1/(3*fluid%critical_density)
        mass = boltzmann/R
        sigma = (3*b*mass/(2*pi))**(1d0/3)
        do i = 1, points%n
            packing = b*rho(i)/4
            g = (1 - packing/2)/(1 - packing)**3
            Y = b*rho(i)*g
            dilute = 5*mass*sqrt(R*T(i)/pi)/(16*sigma**2)
            viscosity(i) = dilute*(1 + 0.8d0*Y + 0.7614d0*Y**2)/g
            conductivity(i) = 3.75d0*R*dilute*(1 + 1.2d0*Y + 0.7574d0*Y**2)/g
        end do
    end subroutine

end module
