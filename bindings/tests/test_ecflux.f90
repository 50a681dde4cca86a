! The installed module, against closed forms in a perfect gas. The argument is air's fluid file.
program test_ecflux
    use, intrinsic :: iso_c_binding, only: dp => c_double
    use ecflux
    implicit none
    real(dp), parameter :: R = 8.31446261815324_dp/0.028965_dp, pi = acos(-1.0_dp)
    real(dp) :: x(8), rho(2, 2), T(2, 2), value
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
    call ecf_exact_value(exact, 'star_pressure  ', value)
    call expect(abs(value - 30313.0178051_dp) < 1e-6_dp, 'the value of the star pressure')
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
    call check_sections()
    call check_transport()
    call check_couette_flow()
    call ecf_gas_free(air)

contains

    ! A solver passes the inside of arrays that have halos, and passes on axes that it may not have.
    subroutine check_sections()
        type point
            real(dp) :: x, y
        end type
        type(point) :: points(0:3, 0:4)
        type(ecf_exact_state) :: expected(2, 3), found(0:3, 0:4)
        real(dp) :: x(0:3, 0:4), y(0:3, 0:4)
        real(dp), allocatable :: no_z(:, :)
        integer :: i, j

        x = reshape([(0.04_dp*i, i=1, 20)], shape(x))
        y = x**2
        allocate (no_z(2, 3))
        deallocate (no_z)
        points%x = x
        points%y = y
        call ecf_exact_create(exact, 'manufactured', air, dims=2)
        do j = 1, 3
            do i = 1, 2
                call ecf_exact_states(exact, 0.0_dp, expected(i, j), x(i, j), y(i, j))
            end do
        end do
        do i = 1, 3
            found%rho = 0
            if (i == 1) call pass_on(found(1:2, 1:3), x(1:2, 1:3), y(1:2, 1:3))
            if (i == 2) call ecf_exact_states(exact, 0.0_dp, found(1:2, 1:3), points(1:2, 1:3)%x, &
                                              points(1:2, 1:3)%y)
            if (i == 3) call ecf_exact_states(exact, 0.0_dp, found(1:2, 1:3), x(1:2, 1:3), &
                                              y(1:2, 1:3), no_z)
            call expect(all(abs(found(1:2, 1:3)%rho - expected%rho) <= 0), 'a section')
            call expect(count(found%rho > 0) == 6, 'the halo')
        end do
        call pass_on(found(1:0, :), x(1:0, :), y(1:0, :))
        call ecf_exact_free(exact)
    end subroutine

    subroutine pass_on(states, x, y, z)
        type(ecf_exact_state), intent(inout) :: states(:, :)
        real(dp), intent(in) :: x(:, :)
        real(dp), intent(in), optional :: y(:, :), z(:, :)
        type(ecf_conserved) :: sources(size(x))

        call ecf_exact_states(exact, 0.0_dp, states, x, y, z)
        call ecf_exact_sources(exact, 0.0_dp, sources, x, y, z)
    end subroutine

    subroutine check_transport()
        type(ecf_transport) :: law
        type(ecf_transport_properties) :: found(2)

        call ecf_transport_create(law, air, 'power', scale=2.0_dp, bulk_viscosity=3e-5_dp, &
                                  viscosity=1e-5_dp, conductivity=0.02_dp, temperature=100.0_dp, &
                                  exponent=0.5_dp)
        call ecf_transport_states(law, rho(1, :), [100.0_dp, 400.0_dp], found)
        call expect(all(abs(found%viscosity/[2e-5_dp, 4e-5_dp] - 1) < 1e-14_dp), 'the viscosity')
        call expect(all(abs(found%bulk_viscosity/6e-5_dp - 1) < 1e-14_dp), 'the bulk viscosity')
        call expect(all(abs(found%conductivity/[0.04_dp, 0.08_dp] - 1) < 1e-14_dp), 'conduction')
        call expect(all(abs(found%prandtl/(3.5_dp*R*5e-4_dp) - 1) < 1e-14_dp), 'the Prandtl number')
        call ecf_transport_free(law)

        call ecf_transport_create(law, air, 'sutherland', viscosity=1e-5_dp, prandtl=0.5_dp, &
                                  cp=1e3_dp, temperature=100.0_dp, sutherland_constant=50.0_dp)
        call ecf_transport_states(law, 1.0_dp, 400.0_dp, found(1))
        call expect(abs(found(1)%conductivity/(0.16_dp/3) - 1) < 1e-14_dp, 'the law of Sutherland')
        call ecf_exact_create(exact, 'manufactured-walls', air, 2, transport=law, &
                              boundaries='x=periodic y=wall')
        call ecf_exact_states(exact, 0.0_dp, flow(:2), [0.1_dp, 0.4_dp], [0.0_dp, 0.0_dp])
        call expect(abs(flow(1)%velocity(1) - flow(2)%velocity(1)) < 1e-12_dp, 'a no-slip wall')
        call ecf_exact_free(exact)
        call ecf_transport_free(law)

        call ecf_transport_create(law, air, dipole_moment=0.0_dp, stat=stat, errmsg=message)
        call expect(stat /= 0 .and. index(message, 'dipole_moment must not be zero') == 1, &
                    'a refusal of zero')
    end subroutine

    ! With constant mu and kappa, u = U y and T = T0 + mu U**2 y (1 - y)/(2 kappa).
    subroutine check_couette_flow()
        type(ecf_transport) :: law

        call ecf_transport_create(law, air, 'constant', viscosity=2.0_dp, conductivity=40.0_dp)
        call ecf_exact_create(exact, 'channel', air, transport=law, parameters='speed=20 &
                              &lower-temperature=300 upper-temperature=300')
        call ecf_exact_states(exact, 0.0_dp, flow(1), 0.0_dp, 0.5_dp)
        call expect(abs(flow(1)%T/302.5_dp - 1) < 1e-9_dp, 'the middle of the channel')
        call ecf_exact_value(exact, 'heat_y_low', value)
        call expect(abs(value/(-400) - 1) < 1e-9_dp, 'the heat flux')
        call ecf_exact_free(exact)
        call ecf_transport_free(law)
    end subroutine

    subroutine expect(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what

        if (.not. holds) error stop 'wrong: '//what
    end subroutine

end program
