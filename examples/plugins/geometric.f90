! A flux of geometric means, given as the pair (rho~, eps~):
!
!     rho~ = sqrt(rho_1 rho_2)        eps~ = rho~ sqrt(e_1 e_2)
!
! Then eps~ = sqrt((rho e)_1 (rho e)_2), which for a calorically perfect gas depends on the
! pressures alone, so the flux keeps pressure equilibrium.
!
!     gfortran -O2 -shared -fPIC geometric.f90 -o geometric.so
!     ecflux-verify --flux ./geometric.so
module geometric
    use, intrinsic :: iso_c_binding
    implicit none

    ! The constants and structs of ecflux_plugin.h.
    integer(c_int), parameter :: plugin_version = 1
    integer(c_int), parameter :: conserves_entropy = 1, preserves_kinetic_energy = 2, &
                                 keeps_pressure_equilibrium = 4, needs_positive_energy = 8

    type, bind(c) :: ecf_plugin_nodes
        type(c_ptr) :: rho, u, v, w, T, p, e, s
    end type

    type, bind(c) :: ecf_plugin_pairs
        integer(c_size_t) :: n
        type(ecf_plugin_nodes) :: left, right
        type(c_ptr) :: gas
        type(c_funptr) :: evaluate
    end type

contains

    integer(c_int) function ecf_plugin_version() bind(c)
        ecf_plugin_version = plugin_version
    end function

    integer(c_int) function ecf_plugin_claims() bind(c)
        ecf_plugin_claims = preserves_kinetic_energy + keeps_pressure_equilibrium &
                            + needs_positive_energy
    end function

    ! Threads call this at once. `recursive` keeps its local variables on the stack.
    recursive subroutine ecf_plugin_means(pairs, rho_tilde, eps_tilde) bind(c)
        type(ecf_plugin_pairs), intent(in) :: pairs
        real(c_double), intent(out) :: rho_tilde(pairs%n), eps_tilde(pairs%n)
        real(c_double), pointer :: rho_1(:), rho_2(:), e_1(:), e_2(:)

        call c_f_pointer(pairs%left%rho, rho_1, [pairs%n])
        call c_f_pointer(pairs%right%rho, rho_2, [pairs%n])
        call c_f_pointer(pairs%left%e, e_1, [pairs%n])
        call c_f_pointer(pairs%right%e, e_2, [pairs%n])

        rho_tilde = sqrt(rho_1*rho_2)
        eps_tilde = rho_tilde*sqrt(e_1*e_2)
    end subroutine

end module
