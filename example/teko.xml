<!-- For example-teko: Teko's SIMPLE, with MLRSAI for the velocity and for the pressure. -->
<ParameterList>
  <Parameter name="Grid Size" type="int" value="32"/>
  <ParameterList name="Stratimikos">
    <Parameter name="Linear Solver Type" type="string" value="Belos"/>
    <ParameterList name="Linear Solver Types">
      <ParameterList name="Belos">
        <Parameter name="Solver Type" type="string" value="Pseudo Block GMRES"/>
        <ParameterList name="Solver Types">
          <ParameterList name="Pseudo Block GMRES">
            <Parameter name="Convergence Tolerance" type="double" value="1e-8"/>
            <Parameter name="Maximum Iterations" type="int" value="1000"/>
            <Parameter name="Num Blocks" type="int" value="300"/>
          </ParameterList>
        </ParameterList>
        <ParameterList name="VerboseObject">
          <Parameter name="Verbosity Level" type="string" value="none"/>
        </ParameterList>
      </ParameterList>
    </ParameterList>
    <Parameter name="Preconditioner Type" type="string" value="Teko"/>
    <ParameterList name="Preconditioner Types">
      <ParameterList name="Teko">
        <Parameter name="Inverse Type" type="string" value="Blocks"/>
        <ParameterList name="Inverse Factory Library">
          <ParameterList name="Blocks">
            <Parameter name="Type" type="string" value="NS SIMPLE"/>
            <Parameter name="Inverse Velocity Type" type="string" value="Cycle"/>
            <Parameter name="Inverse Pressure Type" type="string" value="Cycle"/>
          </ParameterList>
          <ParameterList name="Cycle">
            <Parameter name="Type" type="string" value="Ifpack2"/>
            <Parameter name="Prec Type" type="string" value="MLRSAI"/>
            <ParameterList name="Ifpack2 Settings">
              <Parameter name="mlrsai: max levels" type="int" value="20"/>
            </ParameterList>
          </ParameterList>
        </ParameterList>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
