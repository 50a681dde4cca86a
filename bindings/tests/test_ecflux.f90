! The installed module, against closed forms in a perfect gas. The argument is air's fluid file.
program test_ecflux
    use, intrinsic :: iso_c_binding, only: dp => c_double
    use ecflux
    implicit none
    real(dp), parameter :: R = 8.31446261815324_dp/0.028965_dp, pi = acos(-1.0_dp)
    real(dp) :: x(8), rho(2, 2), T(2, 2)
    type(ecf_gas) :: air
    type(ecf_exact) :: exact
    type(ecf_state) :: states(2, 2)
    type(ecf_exact_state) :: flow(4)
    type(ecf_conserved) :: source
    character(1000) :: path, message
    integer :: stat

    call get_command_argument(1, path)
    call ecf_gas_create(air, fluid=path, eos='ideal')
    rho = reshape([1, 2, 3, 4], [2, 2])
    T = 300*rho
    call ecf_gas_states(air, ECF_P_T, rho*R*T, T, states)
    call expect(all(abs(states%rho/rho - 1) < 1e-13_dp), 'the density')
    call expect(all(abs(states%c**2/(1.4_dp*R*T) - 1) < 1e-13_dp), 'the speed of sound')

    x = [0.1_dp, 9.0_dp, 0.6_dp, 9.0_dp, 0.75_dp, 9.0_dp, 0.9_dp, 9.0_dp]
    call ecf_exact_create(exact, 'shock-tube', air, parameters='left-density=1 left-pressure=1d5 &
                          &right-density=0.125 right-pressure=1d4')
    call ecf_exact_states(exact, 6e-4_dp, flow, x(::2))
    call expect(all(abs(flow%rho - [1.0_dp, 0.426319428178_dp, 0.265573711705_dp, 0.125_dp]) &
                    < 1e-10_dp), 'the densities of Sod')
    call expect(abs(flow(2)%p - 30313.0178051_dp) < 1e-6_dp, 'the star pressure')
    call ecf_exact_states(exact, 6e-4_dp, flow, x, stat=stat, errmsg=message)
    call expect(stat /= 0 .and. message == 'the arrays differ in size', 'a refusal of sizes')
    call ecf_exact_free(exact)

    ! With u uniform the source of mass is (u - V) drho/dx.
    call ecf_exact_create(exact, 'manufactured', air, 1, &
                          'density=2 amplitude=0.1 speed=30 speed-amplitude=0 wave-speed=50')
    call ecf_exact_sources(exact, 0.0_dp, source, 0.0_dp)
    call expect(abs(source%mass + 20*0.2_dp*2*pi) < 1e-12_dp, 'the source')
    call ecf_exact_free(exact)

    call ecf_exact_create(exact, 'sod', air, stat=stat, errmsg=message)
    call expect(stat /= 0 .and. index(message, 'unknown case') == 1, 'a refusal of the name')
    call ecf_gas_free(air)

contains

    subroutine expect(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what

        if (.not. holds) error stop 'wrong: '//what
    end subroutine

end program
